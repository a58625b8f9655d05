untouched: A course needs a `version`
mistakes:
  - name: compares in the service alone
    says: Pass it to `replace`
    edits:
      - file: src/courses/service.ts
        find: changed, course.version
        replace: changed
  - name: does not count up in SQL
    says: must each add 1 to the version
    edits:
      - file: src/courses/sql-repository.ts
        find: "version: sql`version + 1`, "
        replace: ""
  - name: does not try again
    says: must read the course again
    edits:
      - file: src/courses/service.ts
        find: return saved && succeeded(saved);
        replace: "return saved ? succeeded(saved) : failed('stale', 'It has changed.');"
  - name: forgets DELETE
    says: Pass `ifMatch(req)` on to the service
    edits:
      - file: src/courses/routes.ts
        find: remove(req.params.id, ifMatch(req))
        replace: remove(req.params.id)
