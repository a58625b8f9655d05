untouched: must have a `traceId`
mistakes:
  - name: keeps the id in a variable
    says: "A variable is shared by all requests"
    edits:
      - file: src/diagnostics/scope.ts
        find: "const scopes = new AsyncLocalStorage<{ traceId: string }>();"
        replace: |-
          let latest;
          const scopes = { run(scope, next) { latest = scope; next(); }, getStore: () => latest };
  - name: trusts any header
    says: is not valid
    edits:
      - file: src/diagnostics/scope.ts
        find: TRACEPARENT.exec(req.get('traceparent') ?? '')?.[1]
        replace: req.get('traceparent')?.split('-')[1]
  - name: opens the scope after the body is parsed
    says: "after the scope has been opened"
    edits:
      - file: src/app.ts
        find: |2
            app.use(openScope);
        replace: ""
      - file: src/app.ts
        find: app.use(jsonBody);
        replace: app.use(jsonBody, openScope);
  - name: does not match the start of the header
    says: "have nothing before that"
    edits:
      - file: src/diagnostics/scope.ts
        find: "/^00-"
        replace: "/00-"
  - name: takes only the flags 01
    says: "The flags may be any two digits"
    edits:
      - file: src/diagnostics/scope.ts
        find: "[\\da-f]{2}$/"
        replace: "01$/"
  - name: opens the scope after the docs
    says: "While /docs was answered"
    edits:
      - file: src/app.ts
        find: "  app.use(openScope);\n  app.use(docsRouter(api));"
        replace: "  app.use(docsRouter(api));\n  app.use(openScope);"
  - name: takes out only the first dash
    says: "a UUID that still has dashes"
    edits:
      - file: src/diagnostics/scope.ts
        find: "replaceAll"
        replace: "replace"
  - name: takes the whole match for the id
    says: "The whole header was taken"
    edits:
      - file: src/diagnostics/scope.ts
        find: "?.[1]"
        replace: "?.[0]"
  - name: never mounts the scope
    says: "no middleware of src/diagnostics/scope.ts"
    edits:
      - file: src/app.ts
        find: "  app.use(openScope);\n"
        replace: ""
  - name: calls next outside the scope
    says: "`next` must be called inside `run`"
    edits:
      - file: src/diagnostics/scope.ts
        find: "scopes.run({ traceId }, next);"
        replace: "scopes.run({ traceId }, () => {}); next();"
  - name: puts the function into the problem
    says: "does not put it into the body"
    edits:
      - file: src/http/results.ts
        find: "currentTraceId() }"
        replace: "currentTraceId }"
