untouched: Add middleware after the routes
mistakes:
  - name: looks for a wrong method after the routes
    says: Mount the 405 middleware before the routes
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
    says: Look at `expose` too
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
