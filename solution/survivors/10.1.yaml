survivors:
  - reason: not demanded
    why: The wording of the message for a value that is no boolean is the learner's own.
    mutants:
      - |-
        src/config/settings.ts: 'Expected true or false' → ""
  - reason: not demanded
    why: The task asks for no line that says where the service listens. How it ends when it cannot listen is the work of 10.2.
    mutants:
      - |-
        src/server.ts: { if (error) throw error; logger.info(`Course Catalog is listening on… → {}
      - |-
        src/server.ts: `Course Catalog is listening on http://${host}:${port}` → ``
