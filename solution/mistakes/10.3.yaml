untouched: No route answers GET /ready
mistakes:
  - name: does not await isReady
    says: a promise counts as true
    edits:
      - file: src/hosting/probes.ts
        find: (await isReady())
        replace: isReady()
  - name: does not drain
    says: before the drain delay was over
    edits:
      - file: src/hosting/shutdown.ts
        find: await delay(drainSeconds * 1000);
        replace: ""
  - name: keeps connections alive
    says: "must have `Connection: close`"
    edits:
      - file: src/hosting/shutdown.ts
        find: for (const res of inFlight) makeLast(res);
        replace: ""
  - name: forgets requests that come late
    says: arrived after the signal
    edits:
      - file: src/hosting/shutdown.ts
        find: if (stopping.aborted) makeLast(res);
        replace: ""
  - name: leaves the timer running
    says: a timer is still running
    edits:
      - file: src/hosting/shutdown.ts
        find: clearTimeout(deadline);
        replace: ""
  - name: listens for SIGTERM alone
    says: Listen for SIGTERM and SIGINT
    edits:
      - file: src/server.ts
        find: "['SIGTERM', 'SIGINT']"
        replace: "['SIGTERM']"
  - name: takes the drain delay for milliseconds
    says: which is 400 ms for a timer
    edits:
      - file: src/hosting/shutdown.ts
        find: drainSeconds * 1000
        replace: drainSeconds
  - name: starts the timeout with the signal
    says: starts when the drain is over
    edits:
      - file: src/hosting/shutdown.ts
        find: timeoutSeconds * 1000
        replace: Math.max(0, timeoutSeconds - drainSeconds) * 1000
  - name: ends with code 1 at the timeout
    says: ends with exit code 0
    edits:
      - file: src/hosting/shutdown.ts
        find: server.closeAllConnections()
        replace: process.exit(1)
  - name: sets the header on an answer that has begun
    says: only if `res.headersSent` is false
    edits:
      - file: src/hosting/shutdown.ts
        find: "if (!res.headersSent) "
        replace: ""
  - name: turns the drain delay off everywhere
    says: and only there
    edits:
      - file: config/settings.json
        find: '"logging":'
        replace: '"shutdown": { "drainSeconds": 0 }, "logging":'
  - name: never calls isReady
    says: it was not called for this request
    edits:
      - file: src/hosting/probes.ts
        find: "(await isReady())"
        replace: isReady
  - name: takes only a real number for a setting
    says: "`numeric(…)`"
    edits:
      - file: src/config/settings.ts
        find: "drainSeconds: numeric(z.number().min(0).max(3600))"
        replace: "drainSeconds: z.number()"
