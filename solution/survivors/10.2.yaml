survivors:
  - reason: not demanded
    why: The message must name the unknown flag, and need not list the known ones.
    mutants:
      - |-
        src/config/load.ts: ', --' → ""
  - reason: not demanded
    why: The task asks for no line that says where the service listens, and nothing else waits for it to listen yet.
    mutants:
      - |-
        src/hosting/listen.ts: 'listening' → ""
      - |-
        src/server.ts: { environment } → {}
      - |-
        src/server.ts: `Course Catalog is listening on http://${settings.server.host}:${sett… → ``
