untouched: No route answers POST /api/courses/:id/lessons
mistakes:
  - name: builds Location from the pattern
    says: "That is a pattern"
    edits:
      - file: src/lessons/routes.ts
        find: ${courseGroup.prefix}/${id}/lessons/
        replace: ${group.prefix}/
  - name: never looks for the course
    says: "nothing looked for it"
    edits:
      - file: src/lessons/routes.ts
        find: group.use(requireCourse(service));
        replace: ""
  - name: validates first
    says: "before the course was looked for"
    edits:
      - file: src/lessons/routes.ts
        find: group.use(requireCourse(service));
        replace: |-
          group.router.post('/', validateBody(lessonRequestSchema, validLesson));
            group.use(requireCourse(service));
  - name: leaves the lessons behind
    says: "`lessons.removeAll` was not called"
    edits:
      - file: src/catalog.ts
        find: ", [(id) => lessons.removeAll(id)]"
        replace: ""
  - name: does not nest the group
    says: "not with `api.group`"
    edits:
      - file: src/lessons/routes.ts
        find: "courseGroup.group('/:id/lessons',"
        replace: "api.group('/api/courses/:id/lessons',"
      - file: src/lessons/routes.ts
        find: "mapLessonRoutes("
        replace: "mapLessonRoutes(api, "
      - file: src/catalog.ts
        find: "mapLessonRoutes(group,"
        replace: "mapLessonRoutes(api, group,"
  - name: shares the default repository between apps
    says: each app needs a new repository
    edits:
      - file: src/app.ts
        find: lessons = new InMemoryLessonRepository()
        replace: lessons = sharedLessons
      - file: src/app.ts
        find: export interface AppOptions
        replace: |-
          const sharedLessons = new InMemoryLessonRepository();
          export interface AppOptions
  - name: makes the service need its second argument
    says: "what you add to it must be optional"
    edits:
      - file: src/courses/service.ts
        find: "[] = [],"
        replace: "[],"
  - name: swaps the two ids
    says: "It was given the lesson's id, and then the course's id"
    edits:
      - file: src/lessons/routes.ts
        find: "find(req.params.id, req.params.lessonId)"
        replace: "find(req.params.lessonId, req.params.id)"
