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
    says: not a stack
    edits:
      - file: src/server.ts
        find: console.error(error.message)
        replace: console.error(error)
