untouched: No request in CourseCatalog.http creates a course
mistakes:
  - name: pastes an id
    says: Ids change on every run, so chain
    edits:
      - find: "200\nGET {{baseUrl}}/api/courses/{{create.response.body.$.id}}"
        replace: "200\nGET {{baseUrl}}/api/courses/7c0e5d52-4b1f-4a7e-9d35-0f6a1c2b8e44"
  - name: does not name the first request
    says: No request is named "create"
    edits:
      - find: "# @name create\n"
        replace: ""
  - name: leaves out Content-Type
    says: Without the header `Content-Type
    edits:
      - find: "Content-Type: application/json\n\n{\n"
        replace: "\n{\n"
  - name: leaves out the blank line before a body
    says: Leave a blank line
    edits:
      - find: "application/json\n\n{\n"
        replace: "application/json\n{\n"
  - name: gets its 400 from malformed JSON
    says: for the wrong reason
    edits:
      - find: '"wizard",'
        replace: '"wizard",,'
  - name: gets its 400 from a body that is no object
    says: The validator never saw its body
    edits:
      - find: '{ "title": "", "level": "wizard", "durationMinutes": 45 }'
        replace: '"wizard"'
  - name: leaves a comma after the last field
    says: "a comma after its last field"
    edits:
      - file: CourseCatalog.http
        find: "\"durationMinutes\": 90 }"
        replace: "\"durationMinutes\": 90, }"
  - name: misspells the path of the course
    says: "It has the right id"
    edits:
      - file: CourseCatalog.http
        find: "DELETE {{baseUrl}}/api/courses/"
        replace: "DELETE {{baseUrl}}/api/course/"
