untouched: is skipped or a todo
mistakes:
  - name: takes the 204 of PUT on trust
    says: "This bug got through: PUT answers 204 but changes nothing"
    edits:
      - find: expect((await api.get(location)).body).toMatchObject(revised);
        replace: ""
  - name: takes the 204 of DELETE on trust
    says: "This bug got through: DELETE"
    edits:
      - find: expect((await api.get(location)).status).toBe(404);
        replace: ""
  - name: always fails
    says: Your test fails on a correct service
    edits:
      - find: toBe(201)
        replace: toBe(200)
  - name: asserts nothing
    says: passes on every broken service too
    edits:
      - replace: |
          import { test } from 'vitest';

          test('the life cycle', () => {});
  - name: has no test
    says: "is empty: it has no test"
    edits:
      - replace: ""
  - name: spells the header with a capital
    says: header names are in lower case
    edits:
      - find: headers.location ?? ''
        replace: headers.Location
  - name: builds the app with no repository
    says: has no repository
    edits:
      - find: "{ courses: new"
        replace: "{ rooms: new"
  - name: takes any refusal for the 400
    says: "an invalid course is answered with 500"
    edits:
      - file: tests/lifecycle.test.ts
        find: "expect(refused.status).toBe(400);"
        replace: "expect(refused.ok).toBe(false);"
