survivors:
  - reason: not demanded
    why: The task names the fields of a line, and leaves its message to the learner.
    mutants:
      - |-
        src/diagnostics/request-log.ts: 'Request broken off' → ""
      - |-
        src/diagnostics/request-log.ts: 'Request answered' → ""
  - reason: not demanded
    why: The address that the service listens on comes from the starter, and the task says nothing about it.
    mutants:
      - |-
        src/server.ts: '127.0.0.1' → ""
  - reason: not demanded
    why: The task says nothing about what the service prints as it starts, or about a port that is in use.
    mutants:
      - |-
        src/server.ts: { if (error) throw error; logger.info(`Course Catalog is listening on… → {}
      - |-
        src/server.ts: `Course Catalog is listening on http://localhost:${port}` → ``
