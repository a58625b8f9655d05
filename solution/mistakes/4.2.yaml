untouched: No route answers PUT /api/courses/:id
mistakes:
  - name: answers 204 whatever happened
    says: gives `undefined` for an unknown id
    edits:
      - find: "course ? noContent() : courseNotFound()"
        replace: noContent()
  - name: merges
    says: PUT replaces, and never merges
    edits:
      - find: courses.replace(req.params.id, validCourse.get(req))
        replace: courses.replace(req.params.id, { ...(await courses.find(req.params.id)), ...req.body })
  - name: removes and adds
    says: The course lost its id
    edits:
      - find: await courses.replace(req.params.id, validCourse.get(req))
        replace: (await courses.remove(req.params.id)) && (await courses.add(validCourse.get(req)))
  - name: answers 200 with the course
    says: nothing to send back
    edits:
      - find: course ? noContent()
        replace: course ? ok(toCourseResponse(course))
  - name: stores the raw title
    says: "The raw title was stored"
    edits:
      - file: src/courses/routes.ts
        find: "req.params.id, validCourse.get(req)"
        replace: "req.params.id, { description: '', ...req.body }"
