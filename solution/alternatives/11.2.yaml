alternatives:
  - name: replace instead of like, so that nothing needs escaping
    edits:
      - file: src/courses/sql-search.ts
        find: sql<boolean>`search_text like ${pattern} escape '!'`
        replace: sql<boolean>`replace(search_text, ${searchKey(search)}, '') <> search_text`
