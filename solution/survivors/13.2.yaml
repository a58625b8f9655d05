survivors:
  - reason: not demanded
    why: The wording of a problem's detail is the learner's own.
    mutants:
      - |-
        src/courses/service.ts: 'No course has this slug.' → ""
      - |-
        src/http/negotiate.ts: `This comes as ${types.join(', ')}.` → ``
      - |-
        src/http/negotiate.ts: ', ' → ""
  - reason: not demanded
    why: The task does not ask for a tag or a summary for the redirect.
    mutants:
      - |-
        src/courses/short-links.ts: ['Courses'] → []
      - |-
        src/courses/short-links.ts: 'Courses' → ""
      - |-
        src/courses/short-links.ts: 'Go to a course by its slug' → ""
  - reason: not demanded
    why: The page and the text need to show only the title and the description.
    mutants:
      - |-
        src/courses/views.ts: `${level}, ${durationMinutes} minutes` → ``
  - reason: not demanded
    why: Every other body that has a Content-Type is an object, which `res.send` hands on to `res.json`.
    mutants:
      - |-
        src/http/results.ts: typeof body === 'string' → true
