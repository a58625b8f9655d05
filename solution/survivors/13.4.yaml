survivors:
  - reason: not demanded
    why: The wording of a problem's detail is the learner's own.
    mutants:
      - |-
        src/http/range.ts: 'The range lies outside the file.' → ""
      - |-
        src/syllabus/routes.ts: `Send a PDF, with the header Content-Type: ${PDF}.` → ``
      - |-
        src/syllabus/routes.ts: 'The course has just been deleted.' → ""
      - |-
        src/syllabus/routes.ts: 'This course has no syllabus.' → ""
  - reason: not demanded
    why: Every other body that has a Content-Type is an object, which `res.send` hands on to `res.json`.
    mutants:
      - |-
        src/http/results.ts: typeof body === 'string' → true
  - reason: not demanded
    why: The task says that exposing these two headers is not checked.
    mutants:
      - |-
        src/security/browsers.ts: 'Content-Disposition' → ""
      - |-
        src/security/browsers.ts: 'Content-Range' → ""
  - reason: not demanded
    why: The task does not ask for a tag or a summary for the two endpoints.
    mutants:
      - |-
        src/syllabus/routes.ts: ['Syllabus'] → []
      - |-
        src/syllabus/routes.ts: 'Syllabus' → ""
      - |-
        src/syllabus/routes.ts: "Upload a course's syllabus, as a PDF of up to 1 MB" → ""
      - |-
        src/syllabus/routes.ts: "Download a course's syllabus, or a range of it" → ""
  - reason: equivalent
    why: In a group, an empty path and a slash are the same route, and the same path in the document.
    mutants:
      - |-
        src/syllabus/routes.ts: '/' → ""
      - |-
        src/syllabus/routes.ts: '/' → "" (2)
  - reason: not demanded
    why: The task documents the upload's body by its type alone.
    mutants:
      - |-
        src/syllabus/routes.ts: true → false
      - |-
        src/syllabus/routes.ts: { schema: { type: 'string', format: 'binary' } } → {}
      - |-
        src/syllabus/routes.ts: { type: 'string', format: 'binary' } → {}
      - |-
        src/syllabus/routes.ts: 'binary' → ""
  - reason: not demanded
    why: The task does not ask for an ETag in the answer to an upload.
    mutants:
      - |-
        src/syllabus/routes.ts: { ETag: etagOfFile(req.body) } → {}
  - reason: not demanded
    why: The task leaves the name for old clients, which know only ASCII, to `content-disposition`.
    mutants:
      - |-
        src/syllabus/routes.ts: { fallback: name.replace(/[^\w.-]/g, '_') } → {}
      - |-
        src/syllabus/routes.ts: '_' → ""
