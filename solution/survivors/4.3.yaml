survivors:
  - reason: not demanded
    why: The task does not ask for a summary.
    mutants:
      - |-
        src/courses/routes.ts: 'Delete a course' → ""
