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
    says: no default in the patch's schema
    edits:
      - file: src/courses/validation.ts
        find: |2
              publishAt: instantSchema.nullable(),
        replace: ""
  - name: never starts it
    says: src/server.ts must run the publisher
    edits:
      - file: src/server.ts
        find: "runPublisher({ courses, clock: systemClock, logger, intervalMs, signal: stopping }),"
        replace: ""
  - name: refuses null in a POST
    says: is a moment or `null`
    edits:
      - file: src/courses/validation.ts
        find: instantSchema.nullable().default(null)
        replace: instantSchema.default(null)
  - name: logs no course
    says: must be in the log, with its id or title
    edits:
      - file: src/courses/publisher.ts
        find: "logger.info({ courseId: id }, 'Course published')"
        replace: logger.info('Course published')
  - name: leaves updatedAt alone
    says: must move `updatedAt` on
    edits:
      - file: src/courses/repository.ts
        find: "status: 'published', updatedAt: new Date()"
        replace: "status: 'published'"
  - name: passes seconds as milliseconds
    says: "`intervalMs` is in milliseconds"
    edits:
      - file: src/server.ts
        find: intervalSeconds * 1000
        replace: intervalSeconds
  - name: sleeps without the signal
    says: called without the signal
    edits:
      - file: src/courses/publisher.ts
        find: clock.sleep(intervalMs, signal)
        replace: clock.sleep(intervalMs)
  - name: does not store publishAt in replace
    says: did not store it
    edits:
      - file: src/courses/repository.ts
        find: durationMinutes, publishAt, updatedAt
        replace: durationMinutes, updatedAt
