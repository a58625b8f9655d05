survivors:
  - reason: not demanded
    why: The task does not speak of two instances that add the samples at the same moment.
    mutants:
      - |-
        src/courses/samples.ts: { // Another instance has started at the same moment, and is adding t… → {}
      - |-
        src/courses/samples.ts: !(error instanceof DuplicateTitleError) → error instanceof DuplicateTitleError
      - |-
        src/courses/samples.ts: !(error instanceof DuplicateTitleError) → true
      - |-
        src/courses/samples.ts: !(error instanceof DuplicateTitleError) → false
  - reason: not demanded
    why: What is added to a slug that is taken is the learner's choice.
    mutants:
      - |-
        src/courses/sql-repository.ts: id.slice(0, 8) → id
