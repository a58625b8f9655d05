untouched: There is no tsconfig.build.json yet
mistakes:
  - name: emits nothing
    says: does not set `noEmit` to false
    edits:
      - file: tsconfig.build.json
        find: '"noEmit": false, '
        replace: ""
  - name: leaves a package out
    says: Cannot find package 'jose'
    edits:
      - file: package.json
        find: |2
              "jose": "^6.3.1",
        replace: ""
  - name: refuses only under the name production
    says: which is production
    edits:
      - file: src/config/load.ts
        find: "  refuseDevelopmentSecrets(sections);"
        replace: "  if (name === 'production') refuseDevelopmentSecrets(sections);"
  - name: starts in development
    says: must not choose development
    edits:
      - file: package.json
        find: '"node dist/server.js"'
        replace: '"node dist/server.js --environment development"'
  - name: refuses real secrets too
    says: which does not start with development-only
    edits:
      - file: src/config/load.ts
        find: startsWith('development-only')
        replace: includes('development-only')
