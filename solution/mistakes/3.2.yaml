untouched: No route answers POST /api/courses
mistakes:
  - name: never calls next
    says: It got as far as `validateCourse`
    edits:
      - find: "  next();\n"
        replace: ""
  - name: passes the raw body on
    says: The raw body was stored
    edits:
      - find: validCourse.set(req, result.data)
        replace: validCourse.set(req, req.body)
  - name: does not put the filter on the endpoint
    says: validateCourse must run before this handler
    edits:
      - file: src/courses/routes.ts
        find: "filters: [validateCourse],"
        replace: ""
  - name: reports only the first bad field
    says: must name every bad field at once
    edits:
      - find: errorsByField(result.error)
        replace: Object.fromEntries(Object.entries(errorsByField(result.error)).slice(0, 1))
  - name: goes on after refusing
    says: Is a `return` missing
    edits:
      - find: return send(
        replace: send(
  - name: parses the body after the routes
    says: is mounted after the routes
    edits:
      - file: src/app.ts
        find: "  app.use(express.json());\n"
        replace: ""
      - file: src/app.ts
        find: "  return app;"
        replace: "  app.use(express.json());\n  return app;"
  - name: assigns to req.query
    says: In Express 5, `req.query` is read-only
    edits:
      - find: validCourse.set(req, result.data);
        replace: req.query = result.data;
  - name: leaves a field out of the errors
    says: "It leaves out: description"
    edits:
      - file: src/courses/filter.ts
        find: "errorsByField(result.error)))"
        replace: "errorsByField(result.error, 'description')))"
      - file: src/courses/filter.ts
        find: "(error: z.ZodError)"
        replace: "(error: z.ZodError, hidden: string)"
      - file: src/courses/filter.ts
        find: "  return formErrors.length"
        replace: "  Reflect.deleteProperty(fieldErrors, hidden);\n  return formErrors.length"
