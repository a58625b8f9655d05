untouched: "It lists no endpoint at all"
mistakes:
  - name: repeats the prefix
    says: The prefix is written twice
    edits:
      - file: src/courses/routes.ts
        find: "'/',"
        replace: "'/api/courses',"
  - name: does not declare the 404
    says: really answers 404, but the document does not say so
    edits:
      - file: src/courses/routes.ts
        find: ", 404: problemSchema"
        replace: ""
  - name: declares one course for the list
    says: "The schema describes one item"
    edits:
      - file: src/courses/routes.ts
        find: z.array(courseResponseSchema)
        replace: courseResponseSchema
  - name: silences the compiler with a schema that allows anything
    says: accepts anything
    edits:
      - file: src/courses/routes.ts
        find: z.array(courseResponseSchema)
        replace: z.array(z.unknown())
  - name: can return a status that it does not declare
    says: returns 503, which its responses do not declare (200)
    edits:
      - file: src/courses/routes.ts
        find: return ok(all.map(toCourseResponse));
        replace: "return all.length > 1000 ? problem(503) : ok(all.map(toCourseResponse));"
  - name: still passes the app
    says: "`api` must be what `createApi` gives"
    edits:
      - find: mapCourseRoutes(api,
        replace: mapCourseRoutes(app,
  - name: still writes to res
    says: "A handler in a route group gets only `req`"
    edits:
      - file: src/courses/routes.ts
        find: async () => {
        replace: "async (_req, res) => {\n      res.json([]);"
  - name: answers 404 for an empty list
    says: "Expected status 200, got 404"
    edits:
      - file: src/courses/routes.ts
        find: "return ok(all.map(toCourseResponse));"
        replace: "return all.length > 0 ? ok(all.map(toCourseResponse)) : courseNotFound();"
  - name: leaves the first slash out of the prefix
    says: "has no slash at its start"
    edits:
      - file: src/courses/routes.ts
        find: "'/api/courses'"
        replace: "'api/courses'"
  - name: leaves the slash out before the parameter
    says: "A slash is missing"
    edits:
      - file: src/courses/routes.ts
        find: "'/:id'"
        replace: "':id'"
