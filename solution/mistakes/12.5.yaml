untouched: must name this origin
mistakes:
  - name: allows every origin
    says: This origin is not listed
    edits:
      - file: src/security/browsers.ts
        find: "origin: origins"
        replace: "origin: true"
  - name: mounts it after the limiter
    says: the limiter included
    edits:
      - file: src/app.ts
        find: |2
            app.use(browserRules(corsOrigins), answerOptions(api));
        replace: ""
      - file: src/app.ts
        find: if (docs)
        replace: |-
          app.use(browserRules(corsOrigins), answerOptions(api));
            if (docs)
  - name: keeps the default policy
    says: the page stays blank
    edits:
      - file: src/security/browsers.ts
        find: "{ contentSecurityPolicy: { directives: { upgradeInsecureRequests: null } } }"
        replace: ""
