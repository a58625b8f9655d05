alternatives:
  - name: a timer that keeps nothing alive, and an explicit exit
    edits:
      - file: src/hosting/shutdown.ts
        find: timeoutSeconds * 1000);
        replace: timeoutSeconds * 1000).unref();
      - file: src/hosting/shutdown.ts
        find: clearTimeout(deadline);
        replace: process.exit(0);
