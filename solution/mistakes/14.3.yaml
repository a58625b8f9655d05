untouched: lacks the Deprecation header
mistakes:
  - name: sends milliseconds
    says: the time in seconds
    edits:
      - file: src/versions/retire.ts
        find: Math.floor(deprecatedAt.getTime() / 1000)
        replace: deprecatedAt.getTime()
  - name: lets the paging links replace it
    says: must `res.append` this one
    edits:
      - file: src/http/results.ts
        find: res.append('Link', Link)
        replace: res.set('Link', Link)
  - name: asks the real clock
    says: The time must come from the app's `clock.now()`
    edits:
      - file: src/versions/retire.ts
        find: clock.now()
        replace: new Date()
  - name: retires both versions
    says: Only version 1's group may have the filter
    edits:
      - file: src/catalog.ts
        find: "if (version.name === '1') "
        replace: ""
  - name: links to the successor only with both dates
    says: With either date
    edits:
      - file: src/versions/retire.ts
        find: deprecatedAt || sunsetAt
        replace: deprecatedAt && sunsetAt
  - name: leaves the fraction of a second in
    says: as a whole number
    edits:
      - file: src/versions/retire.ts
        find: Math.floor(deprecatedAt.getTime() / 1000)
        replace: deprecatedAt.getTime() / 1000
  - name: passes on only the sunset
    says: pass all of it
    edits:
      - file: src/server.ts
        find: "retirement: settings.retirement"
        replace: "retirement: { sunsetAt: settings.retirement.sunsetAt }"
  - name: spares the moment of the sunset
    says: "The moment of the sunset itself counts too"
    edits:
      - file: src/versions/retire.ts
        find: ">= sunsetAt"
        replace: "> sunsetAt"
