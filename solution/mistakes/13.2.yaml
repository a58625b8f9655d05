untouched: the wrong type for this Accept header
mistakes:
  - name: does not escape the title in the head
    says: in every place where it stands
    edits:
      - file: src/courses/views.ts
        find: <title>${escapeHtml(course.title)}
        replace: <title>${course.title}
  - name: sets Vary
    says: Add to it with `res.vary`
    edits:
      - file: src/http/negotiate.ts
        find: res.vary('Accept')
        replace: res.set('Vary', 'Accept')
  - name: sends text as JSON
    says: sent as a JSON string
    edits:
      - file: src/http/results.ts
        find: res.send(body)
        replace: res.json(body)
  - name: uses one ETag for all
    says: each form needs its own
    edits:
      - file: src/courses/routes.ts
        find: "tagged(ok(toHtml(course), { 'Content-Type': type }), course)"
        replace: "ok(toHtml(course), { ...showTagged(course).headers, 'Content-Type': type })"
  - name: leaves the 200 out of the responses
    says: declare the 200
    edits:
      - file: src/courses/routes.ts
        find: "200: courseResponseSchema.or(z.string()), "
        replace: ""
  - name: leaves the description out of the text
    says: must show the description
    edits:
      - file: src/courses/views.ts
        find: "\\n\\n${course.description}"
        replace: ""
  - name: sends every string as it is
    says: must stay JSON
    edits:
      - file: src/http/results.ts
        find: " && headers['Content-Type']"
        replace: ""
  - name: finds a slug by its start in SQL
    says: exactly this slug
    edits:
      - file: src/courses/sql-repository.ts
        find: "where('slug', '=', slug)"
        replace: "where('slug', 'like', `${slug}%`)"
  - name: sets Vary only if the request has Accept
    says: whatever the request said
    edits:
      - file: src/http/negotiate.ts
        find: "    // Unlike `set`"
        replace: |2-
              // No preference: the default, JSON, needs no negotiating.
              if (!req.get('Accept')) return next();
              // Unlike `set`
