alternatives:
  - name: no summaries, a second tag, and a schema of its own for the 404
    edits:
      - file: src/courses/routes.ts
        find: "['Courses']"
        replace: "['Catalog', 'Courses']"
      - file: src/courses/routes.ts
        find: "summary: 'Get one course',"
        replace: ""
      - file: src/courses/routes.ts
        find: "404: problemSchema"
        replace: "404: z.object({ title: z.string(), status: z.number(), detail: z.string().optional() })"
