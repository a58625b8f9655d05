untouched: No route answers GET /api/courses/:id
mistakes:
  - name: sends undefined for an unknown id
    says: "`courses.find` gave `undefined`"
    edits:
      - find: if (!course) return send(res, problem(404, 'No course has this id.'));
        replace: if (!course) return void res.json(course);
  - name: answers 404 as plain JSON
    says: application/problem+json, got application/json
    edits:
      - find: send(res, problem(404, 'No course has this id.'))
        replace: "void res.status(404).json({ title: 'Not Found', status: 404 })"
  - name: goes on after the 404
    says: "answered 404, and then went on"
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
  - name: turns the id into a number
    says: "was given NaN. An id is text"
    edits:
      - file: src/courses/routes.ts
        find: "req.params.id"
        replace: "Number(req.params.id)"
  - name: gives the parameter another name in the path
    says: "The path of this route provides `req.params.courseId`"
    edits:
      - file: src/courses/routes.ts
        find: "/:id"
        replace: "/:courseId"
  - name: looks through the list with a function that returns nothing
    says: "the code that looks through them missed it"
    edits:
      - file: src/courses/routes.ts
        find: "await courses.find(req.params.id)"
        replace: "(await courses.list()).find((c) => { c.id === req.params.id })"
  - name: gives find a function
    says: "was given a function"
    edits:
      - file: src/courses/routes.ts
        find: "find(req.params.id)"
        replace: "find((c) => c.id === req.params.id)"
