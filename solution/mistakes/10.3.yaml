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
    says: Is the timer of the timeout still running?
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
