untouched: must name this origin
mistakes:
  - name: allows every origin
    says: This origin is not listed
    edits:
      - file: src/security/browsers.ts
        find: "origin: origins"
        replace: "origin: true"
  - name: mounts it after the limiter
    says: "`limitRate` ended this request"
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
  - name: matches an origin by its ending
    says: character for character
    edits:
      - file: src/security/browsers.ts
        find: "origin: origins,"
        replace: "origin: (origin, done) => done(null, origins.some((each) => origin?.endsWith(new URL(each).host))),"
  - name: answers preflights before helmet
    says: lacks the security headers
    edits:
      - file: src/app.ts
        find: app.use(browserRules(corsOrigins), answerOptions(api));
        replace: app.use(browserRules(corsOrigins).slice(1), answerOptions(api), browserRules(corsOrigins));
  - name: lets inline scripts run
    says: Keep helmet's Content-Security-Policy
    edits:
      - file: src/security/browsers.ts
        find: "upgradeInsecureRequests: null"
        replace: 'upgradeInsecureRequests: null, scriptSrc: ["''self''", "''unsafe-inline''"]'
