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
  - name: gives the description no limit in a patch
    says: the same rules as a whole course
    edits:
      - file: src/courses/validation.ts
        find: |-
          courseRequestSchema.shape.description
                .unwrap()
        replace: z.string()
  - name: refuses a patch with no body
    says: "counts as `{}`"
    edits:
      - file: src/http/validate-body.ts
        find: "req.body ?? {}"
        replace: req.body
  - name: documents a whole course as the patch
    says: must describe a patch
    edits:
      - file: src/courses/routes.ts
        find: "body: coursePatchSchema"
        replace: "body: courseRequestSchema"
  - name: spreads the course over the patch
    says: "the course as it was before"
    edits:
      - file: src/courses/routes.ts
        find: "{ ...course, ...validPatch.get(req) }"
        replace: "{ ...validPatch.get(req), ...course }"
  - name: answers with the course as it was
    says: "before the change"
    edits:
      - file: src/courses/routes.ts
        find: "ok(toCourseResponse(changed))"
        replace: "ok(toCourseResponse(course))"
