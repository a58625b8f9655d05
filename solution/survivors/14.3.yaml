survivors:
  - reason: not demanded
    why: The instructions say that dropping a version that is gone, exposing the headers and Cache-Control are not checked.
    mutants:
      - |-
        src/app.ts: name !== '1' || !isGone(retirement, clock) → true
      - |-
        src/security/browsers.ts: 'Deprecation' → ""
      - |-
        src/security/browsers.ts: 'Sunset' → ""
      - |-
        src/versions/retire.ts: { 'Cache-Control': 'no-store' } → {}
      - |-
        src/versions/retire.ts: 'no-store' → ""
      - |-
        src/versions/select.ts: versions .filter(isSupported) → versions
  - reason: not demanded
    why: The task does not ask the settings to refuse a sunset that comes before the deprecation.
    mutants:
      - |-
        src/config/settings.ts: !deprecatedAt || !sunsetAt || deprecatedAt <= sunsetAt → true
      - |-
        src/config/settings.ts: { path: ['sunsetAt'], error: 'Must not be before retirement.deprecate… → {}
      - |-
        src/config/settings.ts: ['sunsetAt'] → []
      - |-
        src/config/settings.ts: 'sunsetAt' → ""
      - |-
        src/config/settings.ts: 'Must not be before retirement.deprecatedAt' → ""
  - reason: not demanded
    why: The wording of a problem's detail is the learner's own.
    mutants:
      - |-
        src/versions/retire.ts: `This version has been retired. Use ${successor}.` → ``
      - |-
        src/versions/select.ts: 'The request asks for more than one version.' → ""
      - |-
        src/versions/select.ts: `There is no such version. These are supported: ${supported}.` → ``
