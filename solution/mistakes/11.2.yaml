untouched: need the method `search(query)`
mistakes:
  - name: does not escape the pattern
    says: Escape %, _ and the escape character
    edits:
      - file: src/courses/sql-search.ts
        find: .replace(/[%_!]/g, '!$&')
        replace: ""
  - name: does not fill the old rows
    says: by the time that the unique index is created
    edits:
      - file: src/database/migrations/002-search-keys.ts
        find: for (const row of rows)
        replace: for (const row of rows.slice(0, 0))
  - name: makes an index that is not unique
    says: a unique index on `title_key`
    edits:
      - file: src/database/migrations/002-search-keys.ts
        find: .unique()
        replace: ""
  - name: breaks ties in one direction
    says: "`position` goes in the wrong direction"
    edits:
      - file: src/courses/sql-search.ts
        find: orderBy('position', direction)
        replace: orderBy('position')
  - name: still reads every row
    says: The request called `list`
    edits:
      - file: src/courses/service.ts
        find: return this.courses.search(query);
        replace: return this.courses.list().then(() => this.courses.search(query));
  - name: takes every error for a duplicate
    says: must let that error through
    edits:
      - file: src/courses/sql-repository.ts
        find: isUniqueViolation(error) ?
        replace: error instanceof Error ?
  - name: never sorts by duration
    says: does not sort by `duration_minutes`
    edits:
      - file: src/courses/sql-search.ts
        find: if (sort.endsWith('durationMinutes')) sorted = sorted.orderBy('duration_minutes', direction);
        replace: ""
  - name: still looks before it writes
    says: still looks before it writes
    edits:
      - file: src/courses/sql-repository.ts
        find: const wanted = slugOf(request.title);
        replace: "const isTaken = (await this.list()).some(({ slug }) => slug === slugOf(request.title));\n    const wanted = isTaken ? `${slugOf(request.title)}-2` : slugOf(request.title);"
  - name: fills the old search text from the title alone
    says: The migration must fill it for the rows that are there
    edits:
      - file: src/database/migrations/002-search-keys.ts
        find: search_text = ${search_text}
        replace: search_text = ${sort_key}
  - name: throws the filtered query away
    says: "This line throws the new one away"
    edits:
      - file: src/courses/sql-search.ts
        find: "matching = matching.where('level'"
        replace: "matching.where('level'"
  - name: counts pages from 0
    says: "The `offset` in the SQL is 20"
    edits:
      - file: src/courses/sql-search.ts
        find: "(page - 1) * pageSize"
        replace: "page * pageSize"
