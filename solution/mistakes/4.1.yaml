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
