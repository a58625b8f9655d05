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
  - name: keeps only editors from deleting
    says: List the roles that may
    edits:
      - file: src/security/authorize.ts
        find: allowed.some((each) => each === role)
        replace: "req.method === 'DELETE' ? role !== 'editor' : allowed.some((each) => each === role)"
  - name: leaves the 415 ahead of the security filters
    says: Move the 415
    edits:
      - file: src/catalog.ts
        find: group.use(authenticate(jwt), authorize);
        replace: group.use(...jsonBody.slice(0, 1), authenticate(jwt), authorize);
  - name: loses the 415 on the way
    says: Move all of it
    edits:
      - file: src/catalog.ts
        find: "...jsonBody,"
        replace: "...jsonBody.slice(1),"
