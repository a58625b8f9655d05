untouched: There is no src/config/load.ts yet
mistakes:
  - name: lets variables override flags
    says: which is the value from the variable CATALOG__SERVER__PORT
    edits:
      - file: src/config/load.ts
        find: |-
          ...fromVariables(env),
              ...fromFlags(args),
        replace: ...fromFlags(args), ...fromVariables(env),
  - name: coerces the boolean
    says: takes any text that is not empty for true
    edits:
      - file: src/config/settings.ts
        find: onOrOff.optional()
        replace: z.coerce.boolean().optional()
  - name: knows only upper case
    says: A variable works in any letter case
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
  - name: puts a settings file beside the code
    says: is in the wrong folder
    edits:
      - file: src/config/settings.json
        replace: '{ "logging": { "level": "warn" } }'
  - name: spells the folder with a capital letter
    says: spelled exactly so
    edits:
      - file: src/server.ts
        find: "folder: 'config'"
        replace: "folder: 'Config'"
  - name: counts an empty PORT
    says: an empty variable does not count
    edits:
      - file: src/config/load.ts
        find: env.PORT ? {
        replace: env.PORT !== undefined ? {
  - name: keeps the environment from the app
    says: must give `createApp` the `environment` of the settings
    edits:
      - file: src/server.ts
        find: "{ courses, environment, logger }"
        replace: "{ courses, logger }"
  - name: lets an unset PORT override the files
    says: since `undefined` overrides too
    edits:
      - file: src/config/load.ts
        find: "env.PORT ? { 'server.port': env.PORT } : {}"
        replace: "{ 'server.port': env.PORT }"
  - name: reads the file from another folder
    says: which is not in `folder`
    edits:
      - file: src/config/load.ts
        find: join(folder, 'settings.json')
        replace: "'settings.json'"
  - name: reads a section that does not exist at start-up
    says: "src/server.ts:"
    edits:
      - file: src/server.ts
        find: settings.logging.level
        replace: settings.log.level
