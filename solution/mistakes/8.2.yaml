untouched: page 1, of 20 courses
mistakes:
  - name: refuses a large page
    says: It is clamped
    edits:
      - file: src/http/paging.ts
        find: .transform((size) => Math.min(Math.max(size, 1), LARGEST_PAGE_SIZE))
        replace: .min(1).max(100)
  - name: counts the page
    says: on all pages together
    edits:
      - file: src/courses/routes.ts
        find: query, totalCount)
        replace: query, items.length)
  - name: loses the filters
    says: keep every parameter
    edits:
      - file: src/http/paging.ts
        find: ?${searchParams}>
        replace: ?page=${number}&pageSize=${pageSize}>
  - name: always offers a next page
    says: no rel="next"
    edits:
      - file: src/http/paging.ts
        find: number >= 1 && number <= last
        replace: number >= 1
