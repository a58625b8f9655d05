untouched: There is no src/courses/service.ts yet
mistakes:
  - name: does not await inside try
    says: "and its `await`, inside it"
    edits:
      - file: src/courses/service.ts
        find: |-
          const course = await this.courses.replace(id, { ...found.value, ...changes });
                return course ? succeeded(course) : notFound();
        replace: return this.courses.replace(id, { ...found.value, ...changes }).then(succeeded);
  - name: takes every error for a duplicate
    says: "must throw that same error"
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
  - name: lets a route go past the service
    says: calls the repository itself
    edits:
      - file: src/courses/routes.ts
        find: |-
          const outcome = await service.remove(req.params.id);
                return outcome.ok ? noContent() : toProblem(outcome);
        replace: |-
          if (await service['courses'].remove(req.params.id)) return noContent();
                return toProblem({ ok: false, kind: 'not-found', message: 'No course has this id.' });
  - name: pages the list in the route
    says: give back the page
    edits:
      - file: src/courses/service.ts
        find: return pageOf(searchCourses(await this.courses.list(), query), query);
        replace: return searchCourses(await this.courses.list(), query);
      - file: src/courses/routes.ts
        find: await service.search(query)
        replace: pageOf(await service.search(query), query)
      - file: src/courses/routes.ts
        find: "{ pagingHeaders }"
        replace: "{ pageOf, pagingHeaders }"
  - name: chooses a status in the route
    says: "must be `toProblem(outcome)`"
    edits:
      - file: src/courses/routes.ts
        find: if (!outcome.ok) return toProblem(outcome);
        replace: if (!outcome.ok) return problem(409, outcome.message);
      - file: src/courses/routes.ts
        find: ok, problemSchema
        replace: ok, problem, problemSchema
  - name: compares with the slugs of today's titles
    says: "The stored slugs count"
    edits:
      - file: src/courses/repository.ts
        find: other.slug === wanted
        replace: slugOf(other.title) === wanted
  - name: numbers a taken slug by counting
    says: Two courses have one slug
    edits:
      - file: src/courses/repository.ts
        find: "? `${wanted}-${id.slice(0, 8)}`"
        replace: "? `${wanted}-${[...this.courses.values()].filter((other) => other.slug.startsWith(wanted)).length + 1}`"
  - name: leaves the slug out of the response
    says: "`toCourseResponse` names each field"
    edits:
      - file: src/courses/response.ts
        find: "    slug: course.slug,\n"
        replace: ""
