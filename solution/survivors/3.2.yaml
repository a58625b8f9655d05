survivors:
  - reason: not demanded
    why: A body that is not an object has no bad field, and the task does not say what its errors hold.
    mutants:
      - |-
        src/courses/filter.ts: formErrors.length > 0 → false
      - |-
        src/courses/filter.ts: { body: formErrors, ...fieldErrors } → {}
  - reason: equivalent
    why: The empty path and '/' both name the group's own address.
    mutants:
      - |-
        src/courses/routes.ts: '/' → ""
  - reason: not demanded
    why: The task does not ask for a summary.
    mutants:
      - |-
        src/courses/routes.ts: 'Create a course' → ""
