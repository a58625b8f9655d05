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
