survivors:
  - reason: not demanded
    why: A slot's names show only in the error for a handler whose filter did not run, and the task leaves them open.
    mutants:
      - |-
        src/courses/filter.ts: 'validPatch' → ""
      - |-
        src/courses/filter.ts: 'validateCourse' → ""
  - reason: not demanded
    why: The task asks for a path with one slash at its end, and says nothing of two.
    mutants:
      - |-
        src/courses/filter.ts: /^\/*$/ → /^\/$/
  - reason: not demanded
    why: The task does not ask for a summary in the document.
    mutants:
      - |-
        src/courses/routes.ts: 'Change some fields of a course, as a JSON merge patch' → ""
