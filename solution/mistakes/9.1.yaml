untouched: There is no src/courses/service.ts yet
mistakes:
  - name: does not await inside try
    says: only if you `await` inside it
    edits:
      - file: src/courses/service.ts
        find: |-
          const course = await this.courses.replace(id, { ...found.value, ...changes });
                return course ? succeeded(course) : notFound();
        replace: return this.courses.replace(id, { ...found.value, ...changes }).then(succeeded);
  - name: takes every error for a duplicate
    says: swallowed an error
    edits:
      - file: src/courses/service.ts
        find: if (error instanceof DuplicateTitleError) return
        replace: if (error instanceof Error) return
  - name: lets slugs collide
    says: Different titles can give one slug
    edits:
      - file: src/courses/repository.ts
        find: other.slug === wanted
        replace: other.slug === request.title
  - name: makes the slug anew on each change
    says: stays when the title changes
    edits:
      - file: src/courses/repository.ts
        find: "{ ...course, title,"
        replace: "{ ...course, slug: slugOf(title), title,"
