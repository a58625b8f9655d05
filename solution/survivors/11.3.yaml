survivors:
  - reason: not demanded
    why: The instructions say that keeping the version after a write that changes no field is not checked.
    mutants:
      - |-
        src/courses/service.ts: isDeepStrictEqual(changed, course) → false
