untouched: write SqlCourseRepository.add
mistakes:
  - name: shares one database between the environments
    says: a database of its own
    edits:
      - file: config/settings.development.json
        find: data/development.db
        replace: data/catalog.db
  - name: leaves the status out of the where
    says: has no condition on `status`
    edits:
      - file: src/courses/sql-repository.ts
        find: .where('status', '=', from)
        replace: ""
  - name: takes any result for a deletion
    says: deleted no row, and gave true
    edits:
      - file: src/courses/sql-repository.ts
        find: numDeletedRows > 0n
        replace: numDeletedRows !== 0
  - name: keeps the lessons in memory
    says: must give `createApp` a `SqlLessonRepository`
    edits:
      - file: src/server.ts
        find: "lessons: new SqlLessonRepository(db),"
        replace: ""
  - name: adds the samples on every start
    says: Add the samples only to an empty store
    edits:
      - file: src/courses/samples.ts
        find: if ((await courses.list()).length > 0) return;
        replace: ""
      - file: src/courses/samples.ts
        find: if (!(error instanceof DuplicateTitleError)) throw error;
        replace: throw error;
  - name: publishes archived courses too
    says: must leave a course alone that is archived
    edits:
      - file: src/courses/sql-repository.ts
        find: .where('status', '=', 'draft')
        replace: .where('status', '!=', 'published')
  - name: adds the samples in production
    says: The samples are for development only
    edits:
      - file: src/server.ts
        find: if (environment === 'development') await
        replace: await
  - name: looks before it sets the status
    says: must be one statement
    edits:
      - file: src/courses/sql-repository.ts
        find: "const row = await this.update({ status: to })"
        replace: "if (!(await this.find(id))) return undefined;\n    const row = await this.update({ status: to })"
  - name: never closes the database
    says: never called `db.destroy()`
    edits:
      - file: src/server.ts
        find: .finally(() => db.destroy())
        replace: ""
  - name: never runs the query
    says: "No SQL had run by then"
    edits:
      - file: src/courses/sql-repository.ts
        find: ".orderBy('position').execute()"
        replace: ".orderBy('position')"
  - name: names a column as the model does
    says: "src/courses/sql-repository.ts:"
    edits:
      - file: src/courses/sql-repository.ts
        find: "created_at: now"
        replace: "createdAt: now"
  - name: asks an update for no rows
    says: "has no `returning`"
    edits:
      - file: src/courses/sql-repository.ts
        find: "\n      .returningAll();\n  }\n}"
        replace: ";\n  }\n}"
