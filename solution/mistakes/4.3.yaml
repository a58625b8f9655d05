untouched: No route answers DELETE /api/courses/:id
mistakes:
  - name: forgets await
    says: Await it
    edits:
      - find: await courses.remove
        replace: courses.remove
  - name: only looks the course up
    says: the course is still stored
    edits:
      - find: courses.remove
        replace: courses.find
