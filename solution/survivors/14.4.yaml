survivors:
  - reason: not demanded
    why: The message must name the settings, and its other words are the learner's own.
    mutants:
      - |-
        src/config/load.ts: ' and ' → ""
