untouched: "has no `status`"
mistakes:
  - name: allows any move
    says: so it cannot become archived
    edits:
      - file: src/courses/repository.ts
        find: course?.status === from ?
        replace: course ?
  - name: takes an illegal move for a missing course
    says: "that alone does not mean 404"
    edits:
      - file: src/courses/service.ts
        find: "return found.ok ? failed('illegal-move', `A course cannot go from ${found.value.status} to ${to}.`) : found;"
        replace: return notFound();
  - name: looks first, and acts afterwards
    says: compare and change in one step
    edits:
      - file: src/courses/repository.ts
        find: course?.status === from ?
        replace: course ?
      - file: src/courses/service.ts
        find: const moved = await this
        replace: const moved = (await this.courses.find(id))?.status === from && await this
  - name: names the state that it wanted to find
    says: must name both states
    edits:
      - file: src/courses/service.ts
        find: ${found.value.status}
        replace: ${from}
  - name: answers a move with the stored course
    says: "`internalNotes` reached the client"
    edits:
      - file: src/courses/routes.ts
        find: |-
          move);
                  return outcome.ok ? ok(toCourseResponse(outcome.value))
        replace: |-
          move);
                  return outcome.ok ? ok(outcome.value)
  - name: makes an archived course a draft on a change
    says: "PUT and PATCH must keep it"
    edits:
      - file: src/courses/repository.ts
        find: "{ ...course, title,"
        replace: "{ ...course, status: course.status === 'published' ? 'published' : 'draft', title,"
  - name: waits between the comparison and the change
    says: "with no `await` between"
    edits:
      - file: src/courses/repository.ts
        find: |-
          const course = this.courses.get(id);
              return course?.status
        replace: |-
          const course = await this.find(id);
              return course?.status
  - name: gives the changed course back without storing it
    says: "must put the changed course into the repository"
    edits:
      - file: src/courses/repository.ts
        find: "this.store({ ...course, status: to, updatedAt: new Date() })"
        replace: "{ ...course, status: to, updatedAt: new Date() }"
