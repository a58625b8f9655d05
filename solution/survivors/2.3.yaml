survivors:
  - reason: not demanded
    why: The wording of a problem's detail is the learner's own.
    mutants:
      - |-
        src/courses/routes.ts: 'No course has this id.' → ""
  - reason: equivalent
    why: The empty path and '/' both name the group's own address.
    mutants:
      - |-
        src/courses/routes.ts: '/' → ""
  - reason: not demanded
    why: The task does not ask for a summary.
    mutants:
      - |-
        src/courses/routes.ts: 'List the courses' → ""
      - |-
        src/courses/routes.ts: 'Get one course' → ""
