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
