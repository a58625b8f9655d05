untouched: no handler of yours answered
mistakes:
  - name: has three parameters
    says: "`handleUnexpected` has 3 parameters"
    edits:
      - file: src/errors/unexpected.ts
        find: _req, res, _next)
        replace: _req, res)
  - name: mounts the handler before the routes
    says: "it is mounted before the code that threw"
    edits:
      - file: src/app.ts
        find: |2
            app.use(handleUnexpected(environment));
        replace: ""
      - file: src/app.ts
        find: app.use(express.json());
        replace: app.use(express.json(), handleUnexpected(environment));
  - name: defaults to development
    says: default to 'production'
    edits:
      - file: src/app.ts
        find: environment = 'production'
        replace: environment = 'development'
  - name: ends the half answer
    says: as if it were whole
    edits:
      - file: src/errors/unexpected.ts
        find: res.destroy();
        replace: res.end();
  - name: answers a second time
    says: "with no attempt to answer"
    edits:
      - file: src/errors/unexpected.ts
        find: if (res.headersSent)
        replace: if (false)
  - name: always passes development in server.ts
    says: "must pass 'production'"
    edits:
      - file: src/server.ts
        find: "{ courses, environment }"
        replace: "{ courses, environment: 'development' }"
  - name: passes no environment in server.ts
    says: "must pass 'development'"
    edits:
      - file: src/server.ts
        find: "{ courses, environment }"
        replace: "{ courses }"
  - name: shows a thrown text in production
    says: "A thrown value that is not an Error reached the client"
    edits:
      - file: src/errors/unexpected.ts
        find: "'Something went wrong on our side.'"
        replace: "typeof thrown === 'string' ? thrown : undefined"
  - name: prints the error only in development
    says: "In production, the error was not printed"
    edits:
      - file: src/errors/unexpected.ts
        find: "console.error(error);"
        replace: "if (environment === 'development') console.error(error);"
  - name: prints with console.log
    says: "went to standard output"
    edits:
      - file: src/errors/unexpected.ts
        find: "console.error"
        replace: "console.log"
  - name: mounts the function that makes the handler
    says: "is mounted without being called"
    edits:
      - file: src/app.ts
        find: "handleUnexpected(environment)"
        replace: "handleUnexpected"
  - name: turns the condition on the environment round
    says: "is the wrong way round"
    edits:
      - file: src/errors/unexpected.ts
        find: "environment === 'development'"
        replace: "environment !== 'development'"
