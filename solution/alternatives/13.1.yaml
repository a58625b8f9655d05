alternatives:
  - name: links written out by hand
    edits:
      - file: src/courses/links.ts
        find: linkTo(prefix, courseRoutes[name], { id })
        replace: "{ href: `${prefix}/${id}${name === 'self' ? '' : `/${name}`}`, method: courseRoutes[name].method }"
