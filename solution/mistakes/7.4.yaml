untouched: must have a `traceId`
mistakes:
  - name: keeps the id in a variable
    says: keep it in an `AsyncLocalStorage`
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
    says: Open the scope before all other middleware
    edits:
      - file: src/app.ts
        find: |2
            app.use(openScope);
        replace: ""
      - file: src/app.ts
        find: app.use(jsonBody);
        replace: app.use(jsonBody, openScope);
  - name: does not match the start of the header
    says: "is not valid"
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
