survivors:
  - reason: not demanded
    why: The task asks for the status of `/ready`, and leaves its words and those of the log to the learner.
    mutants:
      - |-
        src/hosting/probes.ts: { status: 'ready' } → {}
      - |-
        src/hosting/probes.ts: 'ready' → ""
      - |-
        src/hosting/probes.ts: 'This instance is not ready for requests.' → ""
      - |-
        src/server.ts: 'abort' → ""
      - |-
        src/server.ts: () => logger.info('Not ready any more, because Course Catalog is stop… → () => undefined
      - |-
        src/server.ts: 'Not ready any more, because Course Catalog is stopping' → ""
      - |-
        src/server.ts: 'Course Catalog has stopped' → ""
  - reason: not demanded
    why: The instructions say that closing the connection of an answer that had already begun is not checked.
    mutants:
      - |-
        src/hosting/shutdown.ts: 'close' → "" (2)
      - |-
        src/hosting/shutdown.ts: { inFlight.delete(res); // An answer that had already begun could not… → {}
      - |-
        src/hosting/shutdown.ts: !server.listening → server.listening
      - |-
        src/hosting/shutdown.ts: !server.listening → true
      - |-
        src/hosting/shutdown.ts: !server.listening → false
  - reason: not demanded
    why: The task says nothing of a signal that comes before the service listens.
    mutants:
      - |-
        src/hosting/shutdown.ts: !stopping.aborted → true
