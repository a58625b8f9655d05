survivors:
  - reason: not demanded
    why: "The parser's own message is a good enough detail: it has the word JSON where the task asks for that."
    mutants:
      - |-
        src/errors/request.ts: type === 'entity.parse.failed' → false
      - |-
        src/errors/request.ts: 'entity.parse.failed' → ""
      - |-
        src/errors/request.ts: type === 'entity.too.large' → false
      - |-
        src/errors/request.ts: 'entity.too.large' → ""
  - reason: not demanded
    why: The wording of a problem's detail is the learner's own.
    mutants:
      - |-
        src/errors/request.ts: `The body is larger than the limit of ${limit} bytes.` → ``
      - |-
        src/errors/request.ts: 'The path has a broken percent-escape.' → ""
      - |-
        src/errors/routing.ts: `This address does not take ${req.method}.` → ``
      - |-
        src/errors/routing.ts: 'There is nothing at this address.' → ""
