alternatives:
  - name: a named request schema, and a status declared ahead of need
    edits:
      - find: "'Create a course',\n      body: courseRequestSchema"
        replace: "'Create a course',\n      body: courseRequestSchema.meta({ id: 'NewCourse' })"
      - find: "201: courseResponseSchema,"
        replace: "201: courseResponseSchema, 500: problemSchema,"
  - name: a validator built from a literal and refinements
    edits:
      - file: src/courses/validation.ts
        find: z.enum(levels)
        replace: z.literal(levels)
      - file: src/courses/validation.ts
        find: z.int().min(1).max(6000)
        replace: z.number().refine((minutes) => Number.isInteger(minutes) && minutes >= 1 && minutes <= 6000)
      - file: src/courses/validation.ts
        find: .trim().min(1).max(120)
        replace: .transform((title) => title.trim()).pipe(z.string().min(1).max(120))
