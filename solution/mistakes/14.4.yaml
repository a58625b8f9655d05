untouched: There is no tsconfig.build.json yet
mistakes:
  - name: emits nothing
    says: Set `noEmit` to false
    edits:
      - file: tsconfig.build.json
        find: '"noEmit": false, '
        replace: ""
  - name: leaves a package out
    says: Each one that src/ imports must be there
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
