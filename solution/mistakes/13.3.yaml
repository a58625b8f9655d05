untouched: need the method `batches(size)`
mistakes:
  - name: lets formulas through
    says: Use the option `escape_formulas`
    edits:
      - file: src/exports/csv.ts
        find: "escape_formulas: true, "
        replace: ""
  - name: collects the whole file first
    says: the whole catalog is in memory
    edits:
      - file: src/exports/csv.ts
        find: |-
          yield head + stringify(batch, options);
              head = '';
        replace: "head += batch.length > 50 ? '.' : stringify(batch, options);"
  - name: goes on when the client has left
    says: Destroy the stream
    edits:
      - file: src/http/pipe.ts
        find: res.once('close', () => body.destroy());
        replace: ""
  - name: ends the file on an error
    says: was ended as if it were whole
    edits:
      - file: src/http/pipe.ts
        find: res.req.next?.(error);
        replace: res.end();
  - name: pages by offset
    says: an offset skips rows
    edits:
      - file: src/courses/sql-repository.ts
        find: .where('position', '>', after)
        replace: .offset(after)
      - file: src/courses/sql-repository.ts
        find: after = last.position;
        replace: after += size;
