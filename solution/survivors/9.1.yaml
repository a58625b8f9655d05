survivors:
  - reason: not demanded
    why: What is added to a slug that is taken is the learner's choice.
    mutants:
      - |-
        src/courses/repository.ts: id.slice(0, 8) → id
  - reason: not demanded
    why: The wording of a failure's message is the learner's own.
    mutants:
      - |-
        src/courses/service.ts: 'No course has this id.' → ""
