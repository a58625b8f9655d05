untouched: "`created(location, body)` does that"
mistakes:
  - name: leaves the prefix out of Location
    says: prefix included
    edits:
      - find: ${group.prefix}/
        replace: /
  - name: answers with the stored course
    says: "`internalNotes` reached the client"
    edits:
      - find: "`, toCourseResponse(course))"
        replace: "`, course)"
  - name: echoes the request over the course
    says: The client chose the id
    edits:
      - find: "`, toCourseResponse(course))"
        replace: "`, { ...toCourseResponse(course), ...req.body })"
  - name: declares 200 and answers 201
    says: "Replace the status"
    edits:
      - file: src/courses/routes.ts
        find: "201: courseResponseSchema"
        replace: "200: courseResponseSchema"
  - name: builds Location from the address as it was sent
    says: "Location does not lead"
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
