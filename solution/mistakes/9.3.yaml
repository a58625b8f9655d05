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
