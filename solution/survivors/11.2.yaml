survivors:
  - reason: not demanded
    why: What is added to a slug that is taken, and the words of an error that should never come, are the learner's choice.
    mutants:
      - |-
        src/courses/sql-repository.ts: id.slice(0, 8) → id
      - |-
        src/courses/sql-repository.ts: `No slug is free for the course ${id}.` → ``
  - reason: not demanded
    why: Only PostgreSQL has this limit, and it comes with task 11.4.
    mutants:
      - |-
        src/courses/sql-search.ts: 2 ** 31 - 1 → 2 ** 31 + 1
  - reason: equivalent
    why: The migration overwrites the default in every row, and each new row brings its own value.
    mutants:
      - |-
        src/database/migrations/002-search-keys.ts: '' → "Stryker was here!"
  - reason: not demanded
    why: The instructions say that two old courses with one title are not checked.
    mutants:
      - |-
        src/database/migrations/002-search-keys.ts: `${title_key} ${row.id}` → ``
  - reason: not demanded
    why: The names of the indexes are the learner's choice.
    mutants:
      - |-
        src/database/migrations/002-search-keys.ts: 'courses_title' → ""
      - |-
        src/database/migrations/002-search-keys.ts: 'courses_by_title' → ""
      - |-
        src/database/migrations/002-search-keys.ts: 'courses_by_duration' → ""
