untouched: "Your schema does not name `title`"
mistakes:
  - name: measures before trimming
    says: "`.trim()` has to come first"
    edits:
      - find: .trim().min(1).max(120)
        replace: .min(1).max(120).trim()
  - name: coerces the duration
    says: do not coerce
    edits:
      - find: z.int()
        replace: z.coerce.number().int()
  - name: allows fractions
    says: "Your schema allows fractions"
    edits:
      - find: z.int()
        replace: z.number()
  - name: makes the description optional, with no default
    says: It needs a default
    edits:
      - find: .default('')
        replace: .optional()
  - name: excludes the upper limit
    says: "6000 itself is refused"
    edits:
      - find: .max(6000)
        replace: .lt(6000)
  - name: refuses unknown fields
    says: "Your schema is strict"
    edits:
      - find: z.object(
        replace: z.strictObject(
  - name: matches a part of the level
    says: "exactly one of the three"
    edits:
      - file: src/courses/validation.ts
        find: "z.enum(levels)"
        replace: "z.string().regex(/beginner|intermediate|advanced/)"
  - name: misnames a field
    says: "has a rule for `duration`, which is no field of a request"
    edits:
      - file: src/courses/validation.ts
        find: "durationMinutes:"
        replace: "duration:"
  - name: mistypes a limit
    says: "The upper limit in your schema is 1200"
    edits:
      - file: src/courses/validation.ts
        find: ".max(120)"
        replace: ".max(1200)"
  - name: gives the level a default
    says: "a field that has a default is not required"
    edits:
      - file: src/courses/validation.ts
        find: "z.enum(levels)"
        replace: "z.enum(levels).default('beginner')"
