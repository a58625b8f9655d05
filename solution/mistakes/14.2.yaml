untouched: This request asks for version 2
mistakes:
  - name: defaults to the latest
    says: This request asks for version 1
    edits:
      - file: src/versions/select.ts
        find: asked = '1'
        replace: asked = '2'
  - name: loses the query
    says: "`req.path` has no query"
    edits:
      - file: src/versions/select.ts
        find: req.url.replace
        replace: req.path.replace
  - name: lets the first one win
    says: names two versions
    edits:
      - file: src/versions/select.ts
        find: if (other)
        replace: if (false)
  - name: forgets Vary
    says: a cache could answer with the wrong version
    edits:
      - file: src/versions/select.ts
        find: .vary('api-version')
        replace: ""
  - name: chooses for reads alone
    says: There is no such version
    edits:
      - file: src/versions/select.ts
        find: if (!prefix)
        replace: if (!prefix || req.method !== 'GET')
  - name: reads only the start of the version
    says: There is no such version
    edits:
      - file: src/versions/select.ts
        find: name === asked
        replace: Number(name) === Number.parseInt(String(asked), 10)
  - name: matches any address that starts alike
    says: have versions
    edits:
      - file: src/versions/select.ts
        find: "(?=\\/|$)"
        replace: ""
