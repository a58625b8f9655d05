untouched: No route answers DELETE /api/courses/:id
mistakes:
  - name: forgets await
    says: "missing `await`"
    edits:
      - find: await courses.remove
        replace: courses.remove
  - name: only looks the course up
    says: "`courses.remove` was not called"
    edits:
      - find: courses.remove
        replace: courses.find
  - name: answers 400 for a malformed id
    says: "gets the same 404"
    edits:
      - file: src/courses/routes.ts
        find: "      const removed ="
        replace: "      if (!z.uuid().safeParse(req.params.id).success) return problem(400);\n      const removed ="
  - name: has the two answers the wrong way round
    says: "gave `true`, and the answer was 404"
    edits:
      - file: src/courses/routes.ts
        find: "removed ? noContent()"
        replace: "!removed ? noContent()"
