survivors:
  - reason: not demanded
    why: A slot's names show only in the error for a handler whose filter did not run, and the task leaves them open.
    mutants:
      - |-
        src/courses/query.ts: 'validQuery' → ""
      - |-
        src/courses/query.ts: 'validateQuery' → ""
