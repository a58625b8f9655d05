alternatives:
  - name: looks the course up first
    edits:
      - find: "const course = await courses.replace(req.params.id, validCourse.get(req));\n      return course ? noContent() : courseNotFound();"
        replace: |-
          if (!(await courses.find(req.params.id))) return problem(404);
          await courses.replace(req.params.id, validCourse.get(req));
          return noContent();
