survivors:
  - reason: not demanded
    why: The task asks for no tag, summary or Cache-Control on this route, and leaves the wording of the detail open.
    mutants:
      - |-
        src/admin/routes.ts: ['Admin'] → []
      - |-
        src/admin/routes.ts: 'Admin' → ""
      - |-
        src/admin/routes.ts: 'Count the courses' → ""
      - |-
        src/admin/routes.ts: { 'Cache-Control': 'no-store' } → {}
      - |-
        src/admin/routes.ts: 'no-store' → ""
      - |-
        src/security/api-key.ts: `Send a valid key in the header ${API_KEY_HEADER}.` → ``
  - reason: equivalent
    why: Neither text is the key.
    mutants:
      - |-
        src/security/api-key.ts: '' → "Stryker was here!"
