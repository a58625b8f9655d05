untouched: No route answers POST /api/courses/:id/lessons
mistakes:
  - name: builds Location from the pattern
    says: A nested prefix is a pattern
    edits:
      - file: src/lessons/routes.ts
        find: ${courseGroup.prefix}/${id}/lessons/
        replace: ${group.prefix}/
  - name: never looks for the course
    says: One filter on the nested group
    edits:
      - file: src/lessons/routes.ts
        find: group.use(requireCourse(service));
        replace: ""
  - name: validates first
    says: The filters run in the wrong order
    edits:
      - file: src/lessons/routes.ts
        find: group.use(requireCourse(service));
        replace: |-
          group.router.post('/', validateBody(lessonRequestSchema, validLesson));
            group.use(requireCourse(service));
  - name: leaves the lessons behind
    says: Call `lessons.removeAll`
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
    says: Make what you add to it optional
    edits:
      - file: src/courses/service.ts
        find: "[] = [],"
        replace: "[],"
