untouched: GET /api/v2/courses is not in the OpenAPI document
mistakes:
  - name: rounds the pages down
    says: Round `totalPages` up
    edits:
      - file: src/http/paging.ts
        find: const totalPages = Math.ceil
        replace: const totalPages = Math.floor
  - name: writes the prefix out
    says: leads out of version 2
    edits:
      - file: src/courses/routes.ts
        find: toCourseResponse(course, group.prefix)
        replace: toCourseResponse(course, '/api/courses')
  - name: secures version 1 alone
    says: Version 2 is open to all
    edits:
      - file: src/catalog.ts
        find: group.use(authenticate(jwt), authorize);
        replace: if (version.name === '1') group.use(authenticate(jwt), authorize);
