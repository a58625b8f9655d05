alternatives:
  - name: a named request schema, and a status declared ahead of need
    edits:
      - find: "'Create a course',\n      body: courseRequestSchema"
        replace: "'Create a course',\n      body: courseRequestSchema.meta({ id: 'NewCourse' })"
      - find: "201: courseResponseSchema,"
        replace: "201: courseResponseSchema, 500: problemSchema,"
