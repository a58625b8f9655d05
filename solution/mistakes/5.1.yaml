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
        find: '"durationMinutes": 90 }'
        replace: '"durationMinutes": 90, }'
  - name: misspells the path of the course
    says: "It has the right id"
    edits:
      - file: CourseCatalog.http
        find: "DELETE {{baseUrl}}/api/courses/"
        replace: "DELETE {{baseUrl}}/api/course/"
  - name: replaces with a POST
    says: "That takes a PUT, and the request on line 22 is a POST"
    edits:
      - find: "PUT {{"
        replace: "POST {{"
  - name: leaves out the first read
    says: "No GET of that course comes before the DELETE"
    edits:
      - find: "### Read it: 200\nGET {{baseUrl}}/api/courses/{{create.response.body.$.id}}"
        replace: ""
  - name: keeps the path of the example
    says: 'The service has nothing at "/api/bookings"'
    edits:
      - find: "create\nPOST {{baseUrl}}/api/courses"
        replace: "create\nPOST {{baseUrl}}/api/bookings"
  - name: ends the base URL with a slash
    says: 'the value of @baseUrl ends in "/"'
    edits:
      - find: "localhost:3000"
        replace: "localhost:3000/"
  - name: writes a number as a text
    says: '> 15 |   "durationMinutes": "45"'
    edits:
      - find: "\"durationMinutes\": 45\n"
        replace: "\"durationMinutes\": \"45\"\n"
  - name: never closes a text
    says: "a double quote too few"
    edits:
      - find: '"Caching",'
        replace: '"Caching,'
  - name: sends a valid course for the 400
    says: "Its course breaks no rule"
    edits:
      - find: '"title": "", "level": "wizard"'
        replace: '"title": "Queues", "level": "beginner"'
  - name: leaves the @ out of the name
    says: "> 7 | # name create"
    edits:
      - find: "# @name create"
        replace: "# name create"
  - name: misspells a variable
    says: "The file defines @baseUrl"
    edits:
      - find: "DELETE {{baseUrl}}"
        replace: "DELETE {{baseURL}}"
  - name: writes a request on the line of its title
    says: Line 28 is a comment or a title
    edits:
      - find: DELETE {{
        replace: "### DELETE {{"
