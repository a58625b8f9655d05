survivors:
  - reason: equivalent
    why: Neither text is a valid traceparent header.
    mutants:
      - |-
        src/diagnostics/scope.ts: '' → "Stryker was here!"
  - reason: not demanded
    why: A problem needs a title, and its wording is the learner's own.
    mutants:
      - |-
        src/http/results.ts: STATUS_CODES[status] ?? 'Error' → STATUS_CODES[status] && 'Error'
  - reason: equivalent
    why: Every status that the service answers has a name, so this title is never used.
    mutants:
      - |-
        src/http/results.ts: 'Error' → ""
