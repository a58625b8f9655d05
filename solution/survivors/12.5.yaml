survivors:
  - reason: equivalent
    why: No origin equals this text.
    mutants:
      - |-
        src/app.ts: [] → ["Stryker was here"]
  - reason: not demanded
    why: The instructions say that `preflightContinue` is not checked.
    mutants:
      - |-
        src/security/browsers.ts: true → false
