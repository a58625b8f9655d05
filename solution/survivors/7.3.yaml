survivors:
  - reason: not demanded
    why: The task asks for the class, and not for its name as a field.
    mutants:
      - |-
        src/courses/errors.ts: 'DuplicateTitleError' → ""
  - reason: not demanded
    why: The wording of a problem's detail is the learner's own.
    mutants:
      - |-
        src/courses/errors.ts: `Another course has the title "${title}".` → ``
      - |-
        src/errors/outage.ts: 'The catalog is not available just now.' → ""
      - |-
        src/errors/outage.ts: 'The catalog is not available just now. Check whether this was stored… → ""
