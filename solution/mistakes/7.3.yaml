untouched: must throw a `DuplicateTitleError`
mistakes:
  - name: compares exactly
    says: in some letter case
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
    says: Give the endpoint an `onError`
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
