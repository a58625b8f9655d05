alternatives:
  - name: a stream of whole pieces that reads ahead
    edits:
      - file: src/http/results.ts
        find: "{ objectMode: false }"
        replace: "{ highWaterMark: 16 }"
