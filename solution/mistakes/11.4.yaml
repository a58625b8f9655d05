untouched: must use `openPostgres`
mistakes:
  - name: leaves readiness alone
    says: Let `isReady` ask `isReachable(db)` too
    edits:
      - file: src/server.ts
        find: " && (await isReachable(db))"
        replace: ""
  - name: sends the count as it comes
    says: PostgreSQL gives a count as text
    edits:
      - file: src/courses/sql-search.ts
        find: Number(count)
        replace: count
  - name: forgets the lessons
    says: Use `storableText` for this field
    edits:
      - file: src/lessons/model.ts
        find: storableText.trim()
        replace: z.string().trim()
