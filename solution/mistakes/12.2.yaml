untouched: Only an admin may delete
mistakes:
  - name: answers 401
    says: signing in again would not help
    edits:
      - file: src/security/authorize.ts
        find: missingRole(allowed)
        replace: "{ ...missingRole(allowed), status: 401 }"
  - name: lists who may not
    says: List the roles that may
    edits:
      - file: src/security/authorize.ts
        find: allowed.some((each) => each === role)
        replace: "req.method === 'DELETE' ? role === 'admin' : role !== 'reader'"
  - name: parses first
    says: Move the JSON middleware
    edits:
      - file: src/catalog.ts
        find: group.use(authenticate(jwt), authorize);
        replace: group.use(...jsonBody, authenticate(jwt), authorize);
