untouched: The group must `use` the filter
mistakes:
  - name: validates every method
    says: "must check only POST and PUT"
    edits:
      - find: if (req.method !== 'POST' && req.method !== 'PUT') return next();
        replace: ""
  - name: validates only POST
    says: "it must check PUT in the same way"
    edits:
      - find: " && req.method !== 'PUT'"
        replace: ""
  - name: mounts the filter after the routes
    says: "because `validateCourse` is mounted after the route"
    edits:
      - file: src/courses/routes.ts
        find: "  group.use(validateCourse);\n"
        replace: ""
      - file: src/courses/routes.ts
        find: "  );\n}"
        replace: "  );\n  group.use(validateCourse);\n}"
  - name: mounts the filter on the app
    says: Add it to the group, not to the app
    edits:
      - file: src/app.ts
        find: "  mapCourseRoutes(api"
        replace: "  app.use(validateCourse);\n  mapCourseRoutes(api"
      - file: src/app.ts
        find: import { createApi }
        replace: "import { validateCourse } from './courses/filter.ts';\nimport { createApi }"
  - name: lists the methods to skip, and forgets some
    says: "check only POST and PUT"
    edits:
      - file: src/courses/filter.ts
        find: "req.method !== 'POST' && req.method !== 'PUT'"
        replace: "['GET', 'HEAD', 'DELETE'].includes(req.method)"
  - name: validates whatever has a body
    says: "A PUT with no body is invalid too"
    edits:
      - file: src/courses/filter.ts
        find: "req.method !== 'POST' && req.method !== 'PUT'"
        replace: "req.body === undefined"
  - name: joins the two comparisons with or
    says: This condition is always true
    edits:
      - file: src/courses/filter.ts
        find: "'POST' && req"
        replace: "'POST' || req"
  - name: skips the methods that it should check
    says: "the wrong way round"
    edits:
      - file: src/courses/filter.ts
        find: "req.method !== 'POST' && req.method !== 'PUT'"
        replace: "req.method === 'POST' || req.method === 'PUT'"
