untouched: There is no src/config/load.ts yet
mistakes:
  - name: lets variables override flags
    says: A flag overrides everything else
    edits:
      - file: src/config/load.ts
        find: |-
          ...fromVariables(env),
              ...fromFlags(args),
        replace: ...fromFlags(args), ...fromVariables(env),
  - name: coerces the boolean
    says: always takes for true
    edits:
      - file: src/config/settings.ts
        find: onOrOff.optional()
        replace: z.coerce.boolean().optional()
  - name: knows only upper case
    says: Compare the names in one letter case
    edits:
      - file: src/config/load.ts
        find: prefix !== 'catalog'
        replace: "!variable.startsWith('CATALOG__')"
  - name: ignores the log level
    says: the service logged all the same
    edits:
      - file: src/server.ts
        find: settings.logging.level
        replace: "'info'"
