untouched: No route answers PUT /api/courses/:id
mistakes:
  - name: answers 204 whatever happened
    says: "`courses.replace` gave `undefined`"
    edits:
      - find: "course ? noContent() : courseNotFound()"
        replace: noContent()
  - name: merges
    says: PUT replaces, and never merges
    edits:
      - find: courses.replace(req.params.id, validCourse.get(req))
        replace: courses.replace(req.params.id, { ...(await courses.find(req.params.id)), ...req.body })
  - name: removes and adds
    says: "`courses.add` was, which makes a new course"
    edits:
      - find: await courses.replace(req.params.id, validCourse.get(req))
        replace: (await courses.remove(req.params.id)) && (await courses.add(validCourse.get(req)))
  - name: answers 200 with the course
    says: nothing to send back
    edits:
      - find: course ? noContent()
        replace: course ? ok(toCourseResponse(course))
  - name: stores the raw title
    says: "was given the raw body"
    edits:
      - file: src/courses/routes.ts
        find: "req.params.id, validCourse.get(req)"
        replace: "req.params.id, { description: '', ...req.body }"
  - name: swaps the arguments of replace
    says: "It was given them swapped"
    edits:
      - file: src/courses/routes.ts
        find: "req.params.id, validCourse.get(req)"
        replace: "validCourse.get(req), req.params.id"
  - name: leaves a field out
    says: "a course without `level`"
    edits:
      - file: src/courses/routes.ts
        find: "req.params.id, validCourse.get(req)"
        replace: "req.params.id, { ...validCourse.get(req), level: undefined }"
  - name: stores the course that it found
    says: "with nothing from the request"
    edits:
      - file: src/courses/routes.ts
        find: "const course = await courses.replace(req.params.id, validCourse.get(req));"
        replace: "const course = await courses.find(req.params.id); if (course) await courses.replace(course.id, course);"
