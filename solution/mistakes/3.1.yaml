untouched: Add `title` to it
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
    says: must be a whole number
    edits:
      - find: z.int()
        replace: z.number()
  - name: makes the description optional, with no default
    says: It needs a default
    edits:
      - find: .default('')
        replace: .optional()
  - name: excludes the upper limit
    says: The limit itself is allowed
    edits:
      - find: .max(6000)
        replace: .lt(6000)
  - name: refuses unknown fields
    says: neither kept nor refused
    edits:
      - find: z.object(
        replace: z.strictObject(
  - name: matches a part of the level
    says: "exactly one of the three"
    edits:
      - file: src/courses/validation.ts
        find: "z.enum(levels)"
        replace: "z.string().regex(/beginner|intermediate|advanced/)"
