untouched: need the method `batches(size)`
mistakes:
  - name: lets formulas through
    says: The option `escape_formulas`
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
        replace: head += stringify(batch, options);
  - name: goes on when the client has left
    says: the stream must be destroyed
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
    says: An offset skips a course
    edits:
      - file: src/courses/sql-repository.ts
        find: .where('position', '>', after)
        replace: .offset(after)
      - file: src/courses/sql-repository.ts
        find: after = last.position;
        replace: after += size;
  - name: reads the whole table, and hands it out in pieces
    says: ask for one batch at a time
    edits:
      - file: src/courses/sql-repository.ts
        find: ".limit(size)"
        replace: ""
      - file: src/courses/sql-repository.ts
        find: yield rows.map(toCourse);
        replace: while (rows.length > 0) yield rows.splice(0, size).map(toCourse);
  - name: collects the whole file for the ZIP
    says: the whole catalog is in memory
    edits:
      - file: src/exports/routes.ts
        find: "zipOf('courses.csv', csv())"
        replace: "zipOf('courses.csv', whole(csv()))"
      - file: src/exports/routes.ts
        find: const BATCH_SIZE = 100;
        replace: |-
          const BATCH_SIZE = 100;
          async function* whole(texts: AsyncIterable<string>) {
            const all = [];
            for await (const text of texts) all.push(text);
            yield* all;
          }
  - name: gives both files one name
    says: with the file name courses.zip
    edits:
      - file: src/exports/routes.ts
        find: "download(name,"
        replace: "download('courses.csv',"
  - name: mounts the exports before the limiter
    says: is mounted after it, and so never ran
    edits:
      - file: src/app.ts
        find: mapExportRoutes(api, courses);
        replace: ""
      - file: src/app.ts
        find: mapProbes(app, isReady);
        replace: |-
          mapProbes(app, isReady);
            mapExportRoutes(api, courses);
