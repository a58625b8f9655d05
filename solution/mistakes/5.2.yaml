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
  - name: gives supertest the function that builds the app
    says: "supertest got the function `createApp` itself"
    edits:
      - find: "createApp({ courses: new InMemoryCourseRepository() })"
        replace: "createApp"
  - name: does not await the PUT
    says: "The PUT on line 22 was never sent"
    edits:
      - find: "expect((await api.put(location).send(revised)).status).toBe(204);"
        replace: "api.put(location).send(revised);"
  - name: forgets to send the course
    says: "It had no body"
    edits:
      - find: ".send(course)"
        replace: ""
  - name: leaves /api out of the path
    says: 'The service has nothing at "/courses"'
    edits:
      - find: "post('/api/courses').send(course)"
        replace: "post('/courses').send(course)"
  - name: looks for the location in the body
    says: "> 17 |   const location = created.body.location"
    edits:
      - find: "created.headers.location"
        replace: "created.body.location"
  - name: compares the whole course with what it sent
    says: "The response has every expected field, and some more"
    edits:
      - find: "toMatchObject(course)"
        replace: "toEqual(course)"
  - name: reads the course from a new app
    says: "created that course in another app"
    edits:
      - find: "(await api.get(location)).body).toMatchObject(course)"
        replace: "(await newApi().get(location)).body).toMatchObject(course)"
  - name: leaves .only on one test
    says: "With `.only` here"
    edits:
      - find: "test('an invalid"
        replace: "test.only('an invalid"
  - name: has an expect with no matcher
    says: "This `expect` can never fail"
    edits:
      - find: "expect(created.status).toBe(201)"
        replace: "expect(created.status === 201)"
  - name: never deletes the course
    says: had sent no DELETE to that path
    edits:
      - find: expect((await api.delete(location)).status).toBe(204);
        replace: ""
