untouched: Only an admin may delete
mistakes:
  - name: answers 401
    says: signing in again would not help
    edits:
      - file: src/security/authorize.ts
        find: missingRole(allowed)
        replace: "{ ...missingRole(allowed), status: 401 }"
  - name: lists who may not
    says: "`authorize` ran, and let it through at src/security/authorize.ts"
    edits:
      - file: src/security/authorize.ts
        find: allowed.some((each) => each === role)
        replace: "req.method === 'DELETE' ? role === 'admin' : role !== 'reader'"
  - name: parses first
    says: is mounted after it, and so never ran
    edits:
      - file: src/catalog.ts
        find: group.use(authenticate(jwt), authorize);
        replace: group.use(...jsonBody, authenticate(jwt), authorize);
  - name: keeps only editors from deleting
    says: only "admin" may delete
    edits:
      - file: src/security/authorize.ts
        find: allowed.some((each) => each === role)
        replace: "req.method === 'DELETE' ? role !== 'editor' : allowed.some((each) => each === role)"
  - name: leaves the 415 ahead of the security filters
    says: "`requireJsonType` ended this request"
    edits:
      - file: src/catalog.ts
        find: group.use(authenticate(jwt), authorize);
        replace: group.use(...jsonBody.slice(0, 1), authenticate(jwt), authorize);
  - name: loses the 415 on the way
    says: with all its options and its 415
    edits:
      - file: src/catalog.ts
        find: "...jsonBody,"
        replace: "...jsonBody.slice(1),"
