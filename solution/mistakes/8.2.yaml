untouched: page 1, of 20 courses
mistakes:
  - name: refuses a large page
    says: It is clamped
    edits:
      - file: src/http/paging.ts
        find: .transform((size) => Math.min(Math.max(size, 1), LARGEST_PAGE_SIZE))
        replace: .min(1).max(100)
  - name: counts the page
    says: "on this page alone"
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
  - name: rounds the last page down
    says: With 102 courses in pages of 100
    edits:
      - file: src/http/paging.ts
        find: Math.ceil(totalCount / pageSize)
        replace: Math.floor(totalCount / pageSize)
  - name: takes a size that is no whole number
    says: "`.int()` allows only whole numbers"
    edits:
      - file: src/http/paging.ts
        find: "    .int()\n    .transform"
        replace: "    .transform"
  - name: leaves the order out of the links
    says: "also `sort`"
    edits:
      - file: src/http/paging.ts
        find: "searchParams.set('page', String(number));"
        replace: |-
          searchParams.set('page', String(number));
                searchParams.delete('sort');
  - name: counts pages from 0
    says: "holds what page 2 should"
    edits:
      - file: src/http/paging.ts
        find: "(page - 1) * pageSize, page * pageSize"
        replace: "page * pageSize, (page + 1) * pageSize"
  - name: gives slice a count
    says: "is where to stop"
    edits:
      - file: src/http/paging.ts
        find: ", page * pageSize)"
        replace: ", pageSize)"
  - name: rounds the number of pages down
    says: "A page that is only partly full counts too"
    edits:
      - file: src/http/paging.ts
        find: "Math.ceil"
        replace: "Math.floor"
