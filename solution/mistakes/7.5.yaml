untouched: This request was not logged
mistakes:
  - name: listens for finish
    says: "'finish' never comes then"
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
