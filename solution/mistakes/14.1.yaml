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
    says: "`authenticate` at src/catalog.ts"
    edits:
      - file: src/catalog.ts
        find: group.use(authenticate(jwt), authorize);
        replace: if (version.name === '1') group.use(authenticate(jwt), authorize);
  - name: checks no role in version 2
    says: "`authorize` at src/catalog.ts"
    edits:
      - file: src/catalog.ts
        find: group.use(authenticate(jwt), authorize);
        replace: "group.use(authenticate(jwt), ...(version.name === '1' ? [authorize] : []));"
  - name: loses the ETag on the way
    says: strong ETag
    edits:
      - file: src/courses/routes.ts
        find: tagged(ok(show(course)), course)
        replace: ok(show(course))
  - name: leaves the lessons when version 2 deletes
    says: must remove its lessons
    edits:
      - file: src/catalog.ts
        find: mapCourseRoutes(group, service);
        replace: "mapCourseRoutes(group, version.name === '1' ? service : new CourseService(courses));"
  - name: drops the paging headers in version 2
    says: The paging headers stay
    edits:
      - file: src/courses/list-routes.ts
        find: pagingHeaders(req.originalUrl, query, totalCount)
        replace: "isPlain ? pagingHeaders(req.originalUrl, query, totalCount) : {}"
