alternatives:
  - name: the group picks the methods, and the filter stays as it was
    edits:
      - find: if (req.method !== 'POST' && req.method !== 'PUT') return next();
        replace: ""
      - file: src/courses/routes.ts
        find: group.use(validateCourse);
        replace: "group.use((req, res, next) => (['POST', 'PUT'].includes(req.method) ? validateCourse(req, res, next) : next()));"
