alternatives:
  - name: the group picks the methods, and the filter stays as it was
    edits:
      - find: if (req.method !== 'POST' && req.method !== 'PUT') return next();
        replace: ""
      - file: src/courses/routes.ts
        find: group.use(validateCourse);
        replace: "group.use((req, res, next) => (['GET', 'DELETE'].includes(req.method) ? next() : validateCourse(req, res, next)));"
