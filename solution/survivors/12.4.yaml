survivors:
  - reason: not demanded
    why: The wording of a problem's detail is the learner's own.
    mutants:
      - |-
        src/security/rate-limit.ts: `The limit is ${limit} requests in ${windowSeconds} seconds.` → ``
  - reason: not demanded
    why: The task does not say which other headers the limiter sends, or which warnings its library prints.
    mutants:
      - |-
        src/security/rate-limit.ts: false → true
      - |-
        src/security/rate-limit.ts: { forwardedHeader: false } → {}
      - |-
        src/security/rate-limit.ts: false → true (2)
