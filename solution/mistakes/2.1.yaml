untouched: No route answers GET /api/courses
mistakes:
  - name: sends the stored courses
    says: "`internalNotes` reached the client"
    edits:
      - find: all.map(toCourseResponse)
        replace: all
  - name: forgets await, then maps
    says: missing `await`
    edits:
      - find: await courses.list()
        replace: courses.list()
  - name: sends the promise
    says: "missing `await`: `courses.list` gave a promise"
    edits:
      - find: all.map(toCourseResponse)
        replace: courses.list()
  - name: reads the list once, at start-up
    says: "The handler must call `list()` each time"
    edits:
      - find: "  app.get("
        replace: "  const once = courses.list();\n  app.get("
      - find: await courses.list()
        replace: await once
  - name: returns the sample data as a literal
    says: "a course that `courses.list` did not give"
    edits:
      - find: all.map(toCourseResponse)
        replace: "[{ id: '1', title: 'Schemas with Zod', level: 'intermediate', durationMinutes: 120 }]"
  - name: wraps the array
    says: "It is inside an object, under `courses`"
    edits:
      - find: all.map(toCourseResponse)
        replace: "{ courses: all.map(toCourseResponse) }"
  - name: imports a file in the wrong letter case
    says: 'is spelt "./response.ts" on disk'
    edits:
      - file: src/courses/routes.ts
        find: "./response.ts"
        replace: "./Response.ts"
  - name: lists only the first ten
    says: "it should have 13"
    edits:
      - file: src/courses/routes.ts
        find: "all.map("
        replace: "all.slice(0, 10).map("
  - name: maps with braces and no return
    says: "Each item is `null`"
    edits:
      - file: src/courses/routes.ts
        find: "all.map(toCourseResponse)"
        replace: "all.map((course) => { toCourseResponse(course); })"
  - name: maps with an async function
    says: "how JSON writes a promise"
    edits:
      - file: src/courses/routes.ts
        find: "all.map(toCourseResponse)"
        replace: "all.map(async (course) => toCourseResponse(course))"
