untouched: this request is past it
mistakes:
  - name: trusts every proxy
    says: The app's 'trust proxy' is true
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
    says: the limiter must come after them
    edits:
      - file: src/app.ts
        find: |2
            if (rateLimit) app.use(warnOfUntrustedProxy(logger), limitRate(rateLimit));
        replace: ""
      - file: src/app.ts
        find: mapProbes(app, isReady);
        replace: |-
          if (rateLimit) app.use(limitRate(rateLimit));
            mapProbes(app, isReady);
  - name: trusts no proxy
    says: The app's 'trust proxy' is []
    edits:
      - file: src/app.ts
        find: "'trust proxy', trustedProxies"
        replace: "'trust proxy', []"
  - name: limits the courses alone
    says: it is mounted, but not for this address
    edits:
      - file: src/app.ts
        find: app.use(warnOfUntrustedProxy(logger),
        replace: app.use('/api/courses', warnOfUntrustedProxy(logger),
  - name: does not count refused requests
    says: The refused ones count too
    edits:
      - file: src/security/rate-limit.ts
        find: "legacyHeaders: false,"
        replace: |-
          legacyHeaders: false,
              skipFailedRequests: true,
              requestWasSuccessful: (_req, res) => res.statusCode !== 401,
  - name: has a limit without the option
    says: it must have no limiter
    edits:
      - file: src/app.ts
        find: "  rateLimit,\n  trusted"
        replace: "  rateLimit = { limit: 300, windowSeconds: 60 },\n  trusted"
  - name: takes any text for a proxy
    says: Each item must fit `proxyAddress`
    edits:
      - file: src/config/settings.ts
        find: listOf(proxyAddress)
        replace: listOf(z.string())
