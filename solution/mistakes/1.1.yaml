untouched: No route answers GET /health
mistakes:
  - name: returns the object instead of sending it
    says: returning a value
    edits:
      - find: "res.json({ status: 'ok' });"
        replace: "return { status: 'ok' };"
  - name: leaves out the leading slash
    says: must start with a slash
    edits:
      - find: "'/health'"
        replace: "'health'"
  - name: sends text
    says: The answer must be JSON
    edits:
      - find: "res.json({ status: 'ok' });"
        replace: "res.send('ok');"
  - name: uses the wildcard of Express 4
    says: In Express 5 a wildcard needs a name
    edits:
      - find: "'/health'"
        replace: "'*'"
  - name: uses require, which only Vitest provides
    says: "`require` does not exist"
    edits:
      - file: src/app.ts
        find: "{ status: 'ok' }"
        replace: "{ status: 'ok', host: require('node:os').hostname() }"
