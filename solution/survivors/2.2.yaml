survivors:
  - reason: not demanded
    why: The wording of a problem's detail is the learner's own.
    mutants:
      - |-
        src/courses/routes.ts: 'No course has this id.' → ""
