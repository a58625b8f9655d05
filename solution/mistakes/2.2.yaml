untouched: No route answers GET /api/courses/:id
mistakes:
  - name: sends undefined for an unknown id
    says: "`undefined` was sent as the course"
    edits:
      - find: if (!course) return send(res, problem(404, 'No course has this id.'));
        replace: if (!course) return void res.json(course);
  - name: answers 404 as plain JSON
    says: application/problem+json, got application/json
    edits:
      - find: send(res, problem(404, 'No course has this id.'))
        replace: "void res.status(404).json({ title: 'Not Found', status: 404 })"
  - name: goes on after the 404
    says: Is a `return` missing
    edits:
      - find: return send(
        replace: send(
  - name: forgets await
    says: missing `await`
    edits:
      - find: await courses.find
        replace: courses.find
  - name: sends the result as a body
    says: Write `send(res, result)`
    edits:
      - find: send(res, problem(404, 'No course has this id.'))
        replace: void res.json(problem(404))
  - name: takes the start of an id for the id
    says: "Only the whole id"
    edits:
      - file: src/courses/routes.ts
        find: "await courses.find(req.params.id)"
        replace: "(await courses.list()).find(({ id }) => id.startsWith(req.params.id))"
