survivors:
  - reason: not demanded
    why: The task does not say what development shows for a thrown value that has no message.
    mutants:
      - |-
        src/errors/unexpected.ts: `Something other than an Error was thrown: ${inspect(thrown)}` → ``
  - reason: not demanded
    why: The wording of a problem's detail is the learner's own.
    mutants:
      - |-
        src/errors/unexpected.ts: 'Something went wrong on our side.' → ""
  - reason: not demanded
    why: The task does not ask for the sample courses. The check only makes sure that production has none.
    mutants:
      - |-
        src/server.ts: environment === 'development' → false
      - |-
        src/server.ts: { for (const sample of sampleCourses) await courses.add(sample); } → {}
  - reason: not demanded
    why: The address that the service listens on comes from the starter, and the task says nothing about it.
    mutants:
      - |-
        src/server.ts: '127.0.0.1' → ""
  - reason: not demanded
    why: The task says nothing about what the service prints as it starts, or about a port that is in use.
    mutants:
      - |-
        src/server.ts: { if (error) throw error; console.log(`Course Catalog is listening on… → {}
