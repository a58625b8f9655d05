untouched: the docs must be off
mistakes:
  - name: defaults to development
    says: the environment is production
    edits:
      - file: src/config/load.ts
        find: env.NODE_ENV || 'production'
        replace: env.NODE_ENV || 'development'
  - name: ends with code 0
    says: must end with exit code 1
    edits:
      - file: src/server.ts
        find: process.exitCode = 1;
        replace: ""
  - name: prints the whole error
    says: Print only `error.message`
    edits:
      - file: src/server.ts
        find: console.error(error.message)
        replace: console.error(error)
  - name: takes every name but production for development
    says: every name but development counts as production
    edits:
      - file: src/config/load.ts
        find: "name === 'development' ? 'development' : 'production'"
        replace: "name === 'production' ? 'production' : 'development'"
  - name: chooses the file by NODE_ENV alone
    says: So the second file is settings.development.json
    edits:
      - file: src/config/load.ts
        find: settings.${name}.json
        replace: settings.${env.NODE_ENV || 'production'}.json
  - name: turns an unset docs.enabled into false
    says: must pass `docs.enabled` on to `createApp` as it is
    edits:
      - file: src/server.ts
        find: settings.docs.enabled
        replace: settings.docs.enabled ?? false
  - name: does not wait for listening
    says: nothing was waiting for that
    edits:
      - file: src/hosting/listen.ts
        find: await once(server, 'listening');
        replace: ""
