untouched: "nothing of yours answered"
mistakes:
  - name: looks for a wrong method after the routes
    says: "before the request comes to the routes"
    edits:
      - file: src/app.ts
        find: |2
            app.use(rejectWrongMethod(api));
        replace: ""
      - file: src/app.ts
        find: app.use(notFound);
        replace: app.use(rejectWrongMethod(api), notFound);
  - name: forgets the URIError
    says: throws a `URIError`
    edits:
      - file: src/errors/request.ts
        find: error instanceof URIError && 'status' in error
        replace: "false"
  - name: trusts any status
    says: "its `expose` is not `true`"
    edits:
      - file: src/errors/request.ts
        find: |2
            expose: z.literal(true),
        replace: ""
  - name: lets bad bytes through
    says: stored as U+FFFD
    edits:
      - file: src/http/json-body.ts
        find: ", verify: requireUtf8"
        replace: ""
  - name: demands a type of an empty body
    says: "takes `Content-Length: 0` for a body"
    edits:
      - file: src/http/json-body.ts
        find: " || req.get('Content-Length') === '0'"
        replace: ""
  - name: asks for the type only of a POST
    says: "`express.json()` ignored the body"
    edits:
      - file: src/http/json-body.ts
        find: "if (req.is(TYPES)"
        replace: "if (req.method !== 'POST' || req.is(TYPES)"
  - name: compares the whole Content-Type
    says: "can also name a charset"
    edits:
      - file: src/http/json-body.ts
        find: "req.is(TYPES) !== false"
        replace: "req.is(TYPES) === null || req.get('Content-Type') === 'application/json'"
  - name: raises the limit
    says: "The limit must be Express's own"
    edits:
      - file: src/http/json-body.ts
        find: "'100kb'"
        replace: "'105kb'"
  - name: blames the client for any URIError
    says: "it is a bug in the service"
    edits:
      - file: src/errors/request.ts
        find: " && 'status' in error"
        replace: ""
  - name: takes no body for a wrong type
    says: "gives `null` for no body"
    edits:
      - file: src/http/json-body.ts
        find: "req.is(TYPES) !== false"
        replace: "req.is(TYPES)"
  - name: mounts the new error handler last
    says: "`handleUnexpected` answered first"
    edits:
      - file: src/app.ts
        find: "  app.use(handleRequestErrors);\n  app.use(handleUnexpected(environment));"
        replace: "  app.use(handleUnexpected(environment));\n  app.use(handleRequestErrors);"
