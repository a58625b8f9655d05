survivors:
  - reason: not demanded
    why: The instructions say that exposing these headers is not checked.
    mutants:
      - |-
        src/security/browsers.ts: 'Content-Disposition' → ""
      - |-
        src/security/browsers.ts: 'Content-Range' → ""
      - |-
        src/security/browsers.ts: 'api-supported-versions' → ""
  - reason: not demanded
    why: The task says nothing of a path such as /api/v10/courses.
    mutants:
      - |-
        src/versions/select.ts: /^\/api\/(?:v(\d+)\/)?courses(?=\/|$)/i → /^\/api\/(?:v(\d)\/)?courses(?=\/|$)/i
  - reason: not demanded
    why: The wording of a problem's detail is the learner's own.
    mutants:
      - |-
        src/versions/select.ts: 'The request asks for more than one version.' → ""
      - |-
        src/versions/select.ts: `There is no such version. These are supported: ${supported}.` → ``
