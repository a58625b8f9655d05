survivors:
  - reason: not demanded
    why: The wording of a line in the log is the learner's own.
    mutants:
      - |-
        src/courses/publisher.ts: 'Course published' → ""
      - |-
        src/courses/publisher.ts: 'A round of publishing failed' → ""
