untouched: must use `openPostgres`
mistakes:
  - name: leaves readiness alone
    says: "`await isReachable(db)` tells that"
    edits:
      - file: src/server.ts
        find: " && (await isReachable(db, logger))"
        replace: ""
  - name: sends the count as it comes
    says: "`totalCount` is text"
    edits:
      - file: src/courses/sql-search.ts
        find: Number(count)
        replace: count
  - name: forgets the lessons
    says: as `storableText` does
    edits:
      - file: src/lessons/model.ts
        find: storableText.trim()
        replace: z.string().trim()
  - name: forgets the shutdown in isReady
    says: /ready must still answer 503
    edits:
      - file: src/server.ts
        find: "!stopping.aborted && "
        replace: ""
  - name: loses the trimming of a title
    says: "`.trim()`, the limits and the default must stay"
    edits:
      - file: src/courses/validation.ts
        find: storableText.trim()
        replace: storableText
  - name: takes a file for a server by its name
    says: is a SQLite file
    edits:
      - file: src/database/open.ts
        find: /^postgres(ql)?:\/\//i.test(url)
        replace: url.startsWith('postgres')
  - name: logs the URL
    says: Keep that setting out of the log
    edits:
      - file: src/server.ts
        find: logger.info({ environment },
        replace: "logger.info({ environment, database: settings.database.url },"
  - name: hides the password for one scheme only
    says: with its password
    edits:
      - file: src/server.ts
        find: "  const courses = new SqlCourseRepository(db);"
        replace: |2-
            logger.info({ database: settings.database.url.replace(/^postgres:\/\/[^@]*@/, 'postgres://***@') }, 'Database opened');
            const courses = new SqlCourseRepository(db);
  - name: names the URL in the error of a failed start
    says: with its password
    edits:
      - file: src/database/open.ts
        find: |2
              // The URL is left out, since it can hold a password.
        replace: ""
      - file: src/database/open.ts
        find: The database in the setting database.url cannot be used.
        replace: The database in the setting database.url (${url}) cannot be used.
