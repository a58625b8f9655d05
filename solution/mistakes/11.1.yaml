untouched: write SqlCourseRepository.add
mistakes:
  - name: shares one database between the environments
    says: a database of its own
    edits:
      - file: config/settings.development.json
        find: data/development.db
        replace: data/catalog.db
  - name: leaves the status out of the where
    says: Put the status in the `where`
    edits:
      - file: src/courses/sql-repository.ts
        find: .where('status', '=', from)
        replace: ""
  - name: takes any result for a deletion
    says: "`numDeletedRows` is a bigint"
    edits:
      - file: src/courses/sql-repository.ts
        find: numDeletedRows > 0n
        replace: numDeletedRows !== 0
  - name: keeps the lessons in memory
    says: Give `createApp` a `SqlLessonRepository`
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
