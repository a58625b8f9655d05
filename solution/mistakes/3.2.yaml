untouched: No route answers POST /api/courses
mistakes:
  - name: never calls next
    says: "Middleware that does not answer must call `next()`"
    edits:
      - find: "  next();\n"
        replace: ""
  - name: passes the raw body on
    says: "was given the raw body"
    edits:
      - find: validCourse.set(req, result.data)
        replace: validCourse.set(req, req.body)
  - name: does not put the filter on the endpoint
    says: because `validateCourse` did not run before it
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
    says: "answered 400, and then went on and called `next()`"
    edits:
      - find: return send(
        replace: send(
  - name: parses the body after the routes
    says: "`express.json()` had not run before it"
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
  - name: puts the whole result into the slot
    says: "the whole result of `safeParse`"
    edits:
      - file: src/courses/filter.ts
        find: "validCourse.set(req, result.data)"
        replace: "validCourse.set(req, result)"
  - name: parses the request instead of its body
    says: "is not the parsed body"
    edits:
      - file: src/courses/filter.ts
        find: "safeParse(req.body ?? {})"
        replace: "safeParse(req)"
  - name: tests the result, and not its success
    says: "let this invalid course through"
    edits:
      - file: src/courses/filter.ts
        find: "!result.success"
        replace: "!result"
