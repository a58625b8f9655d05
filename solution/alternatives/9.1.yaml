alternatives:
  - name: numbered slugs
    edits:
      - file: src/courses/repository.ts
        find: "`${wanted}-${id.slice(0, 8)}`"
        replace: "`${wanted}-${this.courses.size + 1}`"
