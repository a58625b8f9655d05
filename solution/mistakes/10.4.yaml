untouched: A course needs `publishAt`
mistakes:
  - name: asks the real clock
    says: never `new Date()`
    edits:
      - file: src/courses/publisher.ts
        find: clock.now()
        replace: new Date()
  - name: lets an error out
    says: also after a round has failed
    edits:
      - file: src/courses/publisher.ts
        find: logger.error({ err }, 'A round of publishing failed');
        replace: throw err;
  - name: compares null with a date
    says: "`null <= now` is true"
    edits:
      - file: src/courses/repository.ts
        find: publishAt && publishAt <= now
        replace: publishAt <= now
  - name: keeps the default in the patch
    says: Take the default off it
    edits:
      - file: src/courses/validation.ts
        find: |2
              publishAt: instantSchema.nullable(),
        replace: ""
  - name: never starts it
    says: Start the publisher in src/server.ts
    edits:
      - file: src/server.ts
        find: "runPublisher({ courses, clock: systemClock, logger, intervalMs, signal: stopping }),"
        replace: ""
