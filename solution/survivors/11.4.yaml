survivors:
  - reason: not demanded
    why: Only the name of a file that has postgres:// in its middle would show this, and Windows allows no such name.
    mutants:
      - |-
        src/database/open.ts: /^postgres(ql)?:\/\//i → /postgres(ql)?:\/\//i
