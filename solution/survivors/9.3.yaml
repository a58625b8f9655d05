survivors:
  - reason: not demanded
    why: A slot's names show only in the error for a handler whose filter did not run, and the task leaves them open.
    mutants:
      - |-
        src/lessons/routes.ts: 'validLesson' → ""
      - |-
        src/lessons/routes.ts: 'validateBody' → ""
  - reason: equivalent
    why: In a group, an empty path and a slash are the same route, and the same path in the document.
    mutants:
      - |-
        src/lessons/routes.ts: '/' → ""
      - |-
        src/lessons/routes.ts: '/' → "" (2)
  - reason: not demanded
    why: The task does not ask for a summary in the document.
    mutants:
      - |-
        src/lessons/routes.ts: "List a course's lessons" → ""
      - |-
        src/lessons/routes.ts: 'Get one lesson' → ""
      - |-
        src/lessons/routes.ts: 'Add a lesson to a course' → ""
  - reason: not demanded
    why: The wording of a problem's detail is the learner's own.
    mutants:
      - |-
        src/lessons/routes.ts: 'This course has no lesson with this id.' → ""
      - |-
        src/lessons/routes.ts: 'The course has just been deleted.' → ""
  - reason: not demanded
    why: Task 7.3 asks for a 503 with no Retry-After only when a course is created, and this task does not extend that to lessons.
    mutants:
      - |-
        src/lessons/routes.ts: [handleOutageOnCreate] → []
