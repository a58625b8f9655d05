untouched: this request is past it
mistakes:
  - name: trusts every proxy
    says: never to true
    edits:
      - file: src/app.ts
        find: "'trust proxy', trustedProxies"
        replace: "'trust proxy', true"
  - name: takes seconds for milliseconds
    says: The limiter takes milliseconds
    edits:
      - file: src/security/rate-limit.ts
        find: windowSeconds * 1000
        replace: windowSeconds
  - name: limits the probes
    says: Mount the limiter after the probes
    edits:
      - file: src/app.ts
        find: |2
            if (rateLimit) app.use(limitRate(rateLimit));
        replace: ""
      - file: src/app.ts
        find: mapProbes(app, isReady);
        replace: |-
          if (rateLimit) app.use(limitRate(rateLimit));
            mapProbes(app, isReady);
  - name: trusts no proxy
    says: Give Express the list
    edits:
      - file: src/app.ts
        find: "'trust proxy', trustedProxies"
        replace: "'trust proxy', []"
