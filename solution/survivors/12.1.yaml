survivors:
  - reason: not demanded
    why: These words only appear in messages, whose wording is the learner's own.
    mutants:
      - |-
        src/security/authenticate.ts: 'caller' → ""
      - |-
        src/security/authenticate.ts: 'authenticate' → ""
      - |-
        src/security/authenticate.ts: 'this service takes none' → ""
  - reason: not demanded
    why: The task does not say what a second space after Bearer means, or more text after a valid token.
    mutants:
      - |-
        src/security/authenticate.ts: /^Bearer +(\S+)$/i → /^Bearer +(\S+)/i
      - |-
        src/security/authenticate.ts: /^Bearer +(\S+)$/i → /^Bearer (\S+)$/i
  - reason: equivalent
    why: Neither text starts with Bearer.
    mutants:
      - |-
        src/security/authenticate.ts: '' → "Stryker was here!"
  - reason: not demanded
    why: The instructions say that noting the caller for the log is not checked.
    mutants:
      - |-
        src/security/authenticate.ts: { caller: claims.value.sub } → {}
