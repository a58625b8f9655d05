untouched: A course needs a `version`
mistakes:
  - name: compares in the service alone
    says: "`courses.replace` was given no version"
    edits:
      - file: src/courses/service.ts
        find: changed, course.version
        replace: changed
  - name: does not count up in SQL
    says: does not set `version`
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
    says: The route must pass `ifMatch(req)` on
    edits:
      - file: src/courses/routes.ts
        find: remove(req.params.id, ifMatch(req))
        replace: remove(req.params.id)
  - name: removes the lessons of a course that stays
    says: the lessons are gone
    edits:
      - file: src/courses/service.ts
        find: "if (!outcome.ok) return outcome;\n    for (const cleanUp of this.afterRemoval) await cleanUp(id);"
        replace: "for (const cleanUp of this.afterRemoval) await cleanUp(id);\n    if (!outcome.ok) return outcome;"
  - name: takes a version from the future
    says: The course was at version 2, and the call gave 3
    edits:
      - file: src/courses/repository.ts
        find: course?.version === version
        replace: (course?.version ?? 0) <= version
  - name: gives up on a DELETE that comes second
    says: a DELETE that comes second must read the course again
    edits:
      - file: src/courses/service.ts
        find: "? succeeded(id) : undefined"
        replace: "? succeeded(id) : failed('stale', 'It has changed.')"
