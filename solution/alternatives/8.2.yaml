alternatives:
  - name: full URLs, and relations with no quotes
    edits:
      - file: src/http/paging.ts
        find: '`<${pathname}?${searchParams}>; rel="${relation}"`'
        replace: "`<http://localhost:3000${pathname}?${searchParams}>;rel=${relation}`"
