survivors:
  - reason: not demanded
    why: A CSV file may also quote the cells that need no quotes.
    mutants:
      - |-
        src/exports/csv.ts: /[\r\n]/ → /[^\r\n]/
  - reason: equivalent
    why: An empty text adds nothing to the file.
    mutants:
      - |-
        src/exports/csv.ts: head → true
  - reason: not demanded
    why: The task does not ask for a tag or a summary for the two endpoints.
    mutants:
      - |-
        src/exports/routes.ts: ['Exports'] → []
      - |-
        src/exports/routes.ts: `Download every course, as ${name}` → ``
  - reason: not demanded
    why: The instructions say that a failure before the first byte, and `HEAD`, are not checked.
    mutants:
      - |-
        src/http/pipe.ts: !res.headersSent → false
      - |-
        src/http/pipe.ts: 'Content-Disposition' → ""
      - |-
        src/http/pipe.ts: res.req.method === 'HEAD' → false
      - |-
        src/http/pipe.ts: 'HEAD' → ""
  - reason: not demanded
    why: In object mode the stream reads up to 16 pieces ahead, and still keeps to the client's pace.
    mutants:
      - |-
        src/http/results.ts: { objectMode: false } → {}
      - |-
        src/http/results.ts: false → true
