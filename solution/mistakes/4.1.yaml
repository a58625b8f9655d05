untouched: "`created(location, body)` builds that answer"
mistakes:
  - name: leaves the prefix out of Location
    says: "lacks the start of the path"
    edits:
      - find: ${group.prefix}/
        replace: /
  - name: answers with the stored course
    says: "`internalNotes` reached the client"
    edits:
      - find: "`, toCourseResponse(course))"
        replace: "`, course)"
  - name: echoes the request over the course
    says: "the id that the client sent"
    edits:
      - find: "`, toCourseResponse(course))"
        replace: "`, { ...toCourseResponse(course), ...req.body })"
  - name: declares 200 and answers 201
    says: "must name the new status too"
    edits:
      - file: src/courses/routes.ts
        find: "201: courseResponseSchema"
        replace: "200: courseResponseSchema"
  - name: builds Location from the address as it was sent
    says: "the address as the client sent it"
    edits:
      - file: src/courses/routes.ts
        find: "${group.prefix}/"
        replace: "${req.originalUrl}/"
  - name: writes the port into Location
    says: "a port that this service is not on"
    edits:
      - file: src/courses/routes.ts
        find: "${group.prefix}/"
        replace: "http://localhost:3000${group.prefix}/"
  - name: writes Location in plain quotes
    says: "its text is in plain quotes"
    edits:
      - file: src/courses/routes.ts
        find: "`${group.prefix}/${course.id}`"
        replace: "'/api/courses/${course.id}'"
  - name: swaps the arguments of created
    says: "takes the location first"
    edits:
      - file: src/courses/routes.ts
        find: "`${group.prefix}/${course.id}`, toCourseResponse(course)"
        replace: "toCourseResponse(course), `${group.prefix}/${course.id}`"
  - name: misspells the path in Location
    says: "has `course` where `courses` belongs"
    edits:
      - file: src/courses/routes.ts
        find: "${group.prefix}/"
        replace: "/api/course/"
