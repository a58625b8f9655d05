survivors:
  - reason: not demanded
    why: The task does not ask for a summary in the document.
    mutants:
      - |-
        src/courses/routes.ts: `Move a course from ${move.from} to ${move.to}` → ``
