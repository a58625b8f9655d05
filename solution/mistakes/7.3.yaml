untouched: must throw a `DuplicateTitleError`
mistakes:
  - name: compares exactly
    says: "this one, in capitals, was not"
    edits:
      - file: src/courses/repository.ts
        find: titleKey(other.title) === key
        replace: other.title === course.title
  - name: compares a course with itself
    says: no duplicate of itself
    edits:
      - file: src/courses/repository.ts
        find: "other.id !== course.id && "
        replace: ""
  - name: has no handler on the route
    says: "A handler in the endpoint's `onError`"
    edits:
      - file: src/courses/routes.ts
        find: "onError: [handleOutageOnCreate],"
        replace: ""
  - name: does not declare the 409
    says: really answers 409
    edits:
      - file: src/courses/routes.ts
        find: "400: validationProblemSchema, 409: problemSchema"
        replace: "400: validationProblemSchema"
  - name: compares in lower case
    says: "if their `titleKey` is equal"
    edits:
      - file: src/courses/repository.ts
        find: "titleKey(other.title) === key"
        replace: "other.title.toLowerCase() === course.title.toLowerCase()"
  - name: awaits between the check and the write of replace
    says: "Of two `replace` calls at once"
    edits:
      - file: src/courses/repository.ts
        find: "    return course && this.store({ ...course, title, description, level, durationMinutes, updatedAt: new Date() });"
        replace: "    if (!course) return undefined;\n    const others = (await this.list()).filter((other) => other.id !== id);\n    if (others.some((other) => titleKey(other.title) === titleKey(title))) throw new DuplicateTitleError(title);\n    this.courses.set(id, { ...course, title, description, level, durationMinutes, updatedAt: new Date() });\n    return this.find(id);"
  - name: invites no retry of PUT either
    says: "PUT /api/courses/{id} is safe to send again"
    edits:
      - file: src/courses/routes.ts
        find: "summary: 'Replace a course',"
        replace: "summary: 'Replace a course',\n      onError: [handleOutageOnCreate],"
  - name: compares a title with a key
    says: "each must go through `titleKey`"
    edits:
      - file: src/courses/repository.ts
        find: "titleKey(other.title) === key"
        replace: "other.title === key"
