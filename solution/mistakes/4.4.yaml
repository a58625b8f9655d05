untouched: "The document takes it from `body`"
mistakes:
  - name: forgets the 400 of PUT
    says: The filter sends it, so the compiler cannot know
    edits:
      - find: "204: null, 400: validationProblemSchema,"
        replace: "204: null,"
  - name: documents the response as the request
    says: "must be the schema that the filter uses"
    edits:
      - find: "'Create a course',\n      body: courseRequestSchema"
        replace: "'Create a course',\n      body: courseResponseSchema"
  - name: declares the 400 as a plain problem
    says: does not describe `errors`
    edits:
      - find: "courseResponseSchema, 400: validationProblemSchema"
        replace: "courseResponseSchema, 400: problemSchema"
  - name: keeps the 204 that POST once answered
    says: declares a success that it never answers
    edits:
      - find: "201: courseResponseSchema,"
        replace: "201: courseResponseSchema, 204: null,"
  - name: documents a copy of the schema without its limits
    says: "lacks a rule for `title`"
    edits:
      - file: src/courses/routes.ts
        find: "'Replace a course',\n      body: courseRequestSchema"
        replace: "'Replace a course',\n      body: courseRequestSchema.extend({ title: z.string() })"
