untouched: No route answers PATCH /api/courses/:id
mistakes:
  - name: keeps the default
    says: "`.partial()` keeps the default"
    edits:
      - file: src/courses/validation.ts
        find: .unwrap()
        replace: ""
  - name: does not parse the merge-patch type
    says: parses only the types in its `type` option
    edits:
      - file: src/http/json-body.ts
        find: "type: TYPES, "
        replace: ""
  - name: looks at the method alone
    says: must look at `req.path`
    edits:
      - file: src/courses/filter.ts
        find: req.method === 'POST' && COLLECTION.test(req.path)
        replace: req.method === 'POST'
  - name: forgets the slash at the end
    says: so the filter must too
    edits:
      - file: src/courses/filter.ts
        find: /^\/[^/]+\/?$/
        replace: /^\/[^/]+$/
