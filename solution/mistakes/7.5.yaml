untouched: This request was not logged
mistakes:
  - name: listens for finish
    says: "'finish' never comes"
    edits:
      - file: src/diagnostics/request-log.ts
        find: res.once('close'
        replace: res.once('finish'
  - name: reads the trace id at the end
    says: can come outside the scope
    edits:
      - file: src/diagnostics/request-log.ts
        find: "{ ...request, caller"
        replace: "{ ...request, traceId: currentTraceId(), caller"
  - name: logs the whole URL
    says: from the query string
    edits:
      - file: src/diagnostics/request-log.ts
        find: "path: req.path"
        replace: "path: req.originalUrl"
  - name: mounts the log after the body parser
    says: before anything that can answer
    edits:
      - file: src/app.ts
        find: |2
            app.use(logRequests(logger));
        replace: ""
      - file: src/app.ts
        find: app.use(jsonBody);
        replace: app.use(jsonBody, logRequests(logger));
  - name: logs the error under another key
    says: only under the key `err`
    edits:
      - file: src/diagnostics/request-log.ts
        find: "{ ...line, err }"
        replace: "{ ...line, error: err }"
  - name: reads the path at the end
    says: read it before you call `next()`
    edits:
      - file: src/diagnostics/request-log.ts
        find: "{ ...request, caller"
        replace: "{ ...request, path: req.path, caller"
  - name: logs the duration in seconds
    says: "in milliseconds"
    edits:
      - file: src/diagnostics/request-log.ts
        find: "* 100) / 100"
        replace: "* 100) / 100_000"
  - name: logs the time of day as the duration
    says: "in milliseconds"
    edits:
      - file: src/diagnostics/request-log.ts
        find: "performance.now() - began"
        replace: "performance.now()"
  - name: logs the headers of a 5xx
    says: "In the line of a 500, a credential reached the log"
    edits:
      - file: src/diagnostics/request-log.ts
        find: "{ ...line, err }"
        replace: "{ ...line, err, headers: req.headers }"
  - name: still prints the error
    says: "still prints"
    edits:
      - file: src/errors/unexpected.ts
        find: "note(res, { err: error });"
        replace: "note(res, { err: error });\n    console.error(error);"
  - name: passes no logger in server.ts
    says: "The running service did not log this request"
    edits:
      - file: src/server.ts
        find: "{ courses, environment, logger }"
        replace: "{ courses, environment }"
  - name: logs by default
    says: "must be silent"
    edits:
      - file: src/app.ts
        find: "createLogger('silent')"
        replace: "createLogger('info')"
  - name: gives pino the message first
    says: "pino takes an object of fields first"
    edits:
      - file: src/diagnostics/request-log.ts
        find: "logger.info(line, message)"
        replace: "logger.info(message, line)"
