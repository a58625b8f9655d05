survivors:
  - reason: equivalent
    why: In a group, an empty path and a slash are the same route, and the same path in the document.
    mutants:
      - |-
        src/courses/list-routes.ts: '/' → ""
  - reason: not demanded
    why: The task does not ask for a summary in the document.
    mutants:
      - |-
        src/courses/list-routes.ts: 'List the courses' → ""
