import {
  aChangeTo,
  aCourse,
  alreadyTrue,
  anId,
  describe,
  expect,
  hex,
  onPurpose,
  requestFields,
  test,
} from '../support/index.ts';
import { documented } from '../support/openapi.ts';

const mergePatch = { 'content-type': 'application/merge-patch+json' };
const slips = {
  415: 'Add application/merge-patch+json to the types that your 415 filter and `express.json` accept.',
  400: 'This patch is valid. Its schema must make every field optional, and `express.json` must parse its type.',
};
const patch = async (api, { id }, body, headers = mergePatch) => api.patch(`/api/courses/${id}`, body, headers);
const json = { 'content-type': 'application/json' };

describe('8.3 Change some fields with PATCH', () => {
  test('changes the fields that are sent, and answers 200 with the course', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const change = aChangeTo(course);

    const response = await patch(api, course, { ...change, title: ` ${change.title} `, id: anId() }, json);

    expect(response).toHaveStatus(200, slips);
    const stored = await courses.find(course.id);
    expect(stored && requestFields(stored), 'The course must be stored with the cleaned patch.').toEqual(change);
    expect(response).toShowCourse(stored);
  });

  test('leaves the other fields as they are, and fills in no default', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const { title } = aCourse();

    expect(await patch(api, course, { title }, json)).toHaveStatus(200, slips);

    const stored = await courses.find(course.id);
    expect(
      stored.description,
      'The description was not sent, and was wiped. `.partial()` keeps the default: take it off with `.unwrap()`.',
    ).toBe(course.description);
    expect(requestFields(stored), 'Only the title was sent.').toEqual({ ...requestFields(course), title });
  });

  test('reads a body of type application/merge-patch+json', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const { level } = aChangeTo(course);

    expect(await patch(api, course, { level })).toHaveStatus(200, slips);

    expect(
      (await courses.find(course.id)).level,
      'The patch was ignored. `express.json` parses only the types in its `type` option.',
    ).toBe(level);
  });

  test('null resets the description', async ({ api, courses }) => {
    const course = await courses.add(aCourse());

    expect(await patch(api, course, { description: null })).toHaveStatus(200, {
      ...slips,
      400: '`description` must take `null`.',
    });

    expect((await courses.find(course.id)).description, '`null` puts the description back to its default.').toBe('');
  });

  test('refuses null for a required field, and a value that breaks a rule', async ({ api, courses }) => {
    const course = await courses.add(aCourse());

    for (const body of [{ title: null }, { level: null, durationMinutes: null }, { title: ' ', durationMinutes: 0 }]) {
      expect(await patch(api, course, body)).toBeValidationProblem(Object.keys(body), {
        ...slips,
        200: 'A patch follows the same rules as a whole course.',
      });
    }
    expect(await courses.find(course.id), 'The patch was refused, and the course changed all the same.').toEqual(
      course,
    );
  });

  test('answers 404 and 409 as PUT does, and documents it all', async ({ api, courses }) => {
    const operation = await documented(api, 'PATCH /api/courses/{id}');
    const course = await courses.add(aCourse());
    const other = await courses.add(aCourse());
    const cases = [
      [200, course, {}],
      [400, course, { title: '' }],
      [404, { id: anId() }, {}],
      [409, course, { title: other.title }],
    ];

    for (const [status, target, body] of cases) {
      const response = await patch(api, target, body);

      expect(response).toHaveStatus(status, slips);
      await operation.expectToDescribe(response);
    }
    expect(operation.declared.requestBody, 'Give the endpoint a `body`.').toBeDefined();
  });

  test("lets a request to a longer path through the group's filter", async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());

    for (const method of ['POST', 'PUT', 'PATCH']) {
      expect(onPurpose(await api.raw(method, `/api/courses/${id}/${hex(8)}`, '{"title":""}', json))).toBeProblem(404, {
        400: 'The filter took this for a course. It must look at `req.path` as well as `req.method`.',
      });
    }
  });

  test('still validates a path with a slash at its end', alreadyTrue, async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());
    const advice = { 500: 'Express takes a path with a slash at its end for the same route, so the filter must too.' };

    expect(await api.put(`/api/courses/${id}/`, aCourse({ title: '' }))).toBeValidationProblem(['title'], advice);
    expect(await api.post('/api/courses/', aCourse({ title: '' }))).toBeValidationProblem(['title'], advice);
  });
});
