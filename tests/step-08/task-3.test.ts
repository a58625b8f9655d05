import { evidence, lines } from '../support/failure.ts';
import {
  aChangeTo,
  aCourse,
  alreadyTrue,
  anId,
  aText,
  describe,
  expect,
  hex,
  onPurpose,
  requestFields,
  test,
} from '../support/index.ts';
import { documented } from '../support/openapi.ts';
import { whyPatchRefused } from '../support/slips/filter.ts';
import { whyNotFound } from '../support/slips/lookups.ts';
import { whyNotStored } from '../support/slips/storing.ts';

const mergePatch = { 'content-type': 'application/merge-patch+json' };
const wrongType = { 415: 'The 415 filter must let both application/json and application/merge-patch+json pass.' };
const slips = { ...wrongType, 400: whyPatchRefused, 404: whyNotFound };
const patch = async (api, { id }, body, headers = mergePatch) => api.patch(`/api/courses/${id}`, body, headers);
const json = { 'content-type': 'application/json' };

/** The slash is to blame only if the same request is refused without it. */
async function expectRefusalWithSlash(api, method, path, body) {
  const response = await api[method](`${path}/`, body);
  if (response.status !== 400) {
    expect(await api[method](path, body)).toBeValidationProblem(['title']);
    evidence.exchange = response.exchange;
    const advice =
      'This invalid body is refused only without the slash: Express takes both paths for one route, so the filter must too.';
    expect(response.status, advice).toBe(400);
  }
  expect(response).toBeValidationProblem(['title']);
}

const ALLOWED = {
  title: ['x', 'x'.repeat(120)],
  description: ['', 'x'.repeat(2000)],
  level: ['beginner', 'intermediate', 'advanced'],
  durationMinutes: [1, 6000],
};
const REFUSED = {
  title: [null, '', ' ', 'x'.repeat(121), 5],
  description: ['x'.repeat(2001), 5, false],
  level: [null, '', 'wizard'],
  durationMinutes: [null, 0, 6001, 1.5, '30'],
};

describe('8.3 Change some fields with PATCH', () => {
  test('changes the fields that are sent, and answers 200 with the course', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const other = await courses.add(aCourse());
    const change = aChangeTo(course);
    const notTheClients = { id: other.id, createdAt: '2001-01-01T00:00:00.000Z', internalNotes: aText(8) };
    const raw = { ...change, title: ` ${change.title} ` };

    const response = await patch(api, course, { ...raw, ...notTheClients }, json);

    expect(response).toHaveStatus(200, slips);
    const stored = await courses.find(course.id);
    const cause = whyNotStored(response, 'replace', { raw, before: course });
    expect(stored && requestFields(stored), lines('The course must be stored with the cleaned patch.', cause)).toEqual(
      change,
    );
    expect(response).toShowCourse(stored);
    for (const field of Object.keys(notTheClients))
      expect(stored[field], `A client must not be able to change \`${field}\`.`).toEqual(course[field]);
    expect(await courses.find(other.id), 'Another course was changed.').toEqual(other);
  });

  test('leaves the other fields as they are, and fills in no default', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const { title } = aCourse();

    const response = await patch(api, course, { title }, json);

    expect(response).toHaveStatus(200, slips);
    const stored = await courses.find(course.id);
    const cause =
      stored.description === ''
        ? 'Something filled in "" for the missing description. `.partial()` keeps the default of a field, and `?? \'\'` treats a missing value like `null`.'
        : whyNotStored(response, 'replace', { before: course });
    const advice = lines('Only the title was sent, so the other fields must stay.', cause);
    expect(stored.description, advice).toBe(course.description);
    expect(requestFields(stored), advice).toEqual({ ...requestFields(course), title });
  });

  test('reads a body of type application/merge-patch+json', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const { level } = aChangeTo(course);

    expect(await patch(api, course, { level })).toHaveStatus(200, slips);

    const isUnread = Reflect.get(api.response.req, 'body') === undefined;
    const cause = isUnread && 'Its body was never read. `express.json` parses only the types in its `type` option.';
    expect((await courses.find(course.id)).level, lines('The patch must change `level`.', cause)).toBe(level);
  });

  test('changes each field on its own, to any value that the rules allow', async ({ api, courses }) => {
    for (const [field, values] of Object.entries(ALLOWED)) {
      const course = await courses.add(aCourse());
      for (const value of values) {
        expect(await patch(api, course, { [field]: value })).toHaveStatus(200, slips);

        expect(
          requestFields(await courses.find(course.id)),
          `The patch must change \`${field}\`, and nothing else.`,
        ).toEqual({ ...requestFields(course), [field]: value });
      }
    }
  });

  test('null resets the description', async ({ api, courses }) => {
    for (const type of [mergePatch, json]) {
      const course = await courses.add(aCourse());

      expect(await patch(api, course, { description: null }, type)).toHaveStatus(200, {
        ...slips,
        400: 'The schema of a patch must take `null` for `description`, as `.nullable()` does.',
      });

      const stored = requestFields(await courses.find(course.id));
      const advice = lines(
        '`null` puts the description back to its default.',
        stored.description === null && 'The `null` itself was stored. It must become "" first.',
        stored.description === course.description && 'The old one was kept, as if `description` had been left out.',
      );
      expect(stored, advice).toEqual({
        ...requestFields(course),
        description: '',
      });
    }
  });

  test('an empty patch, or none, changes no field', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    for (const [body, headers] of [
      [{}, mergePatch],
      [undefined, mergePatch],
      [undefined, {}],
    ]) {
      const response = await patch(api, course, body, headers);

      const advice = body
        ? 'An empty patch is valid.'
        : 'A request with no body is valid too. `req.body` is undefined then, and counts as `{}`.';
      expect(response).toHaveStatus(200, { 400: advice, 415: body ? wrongType[415] : advice });
      const stored = await courses.find(course.id);
      expect(requestFields(stored), 'An empty patch must change no field.').toEqual(requestFields(course));
      expect(response).toShowCourse(stored);
    }
  });

  test('refuses null for a required field, and a value that breaks a rule', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const bodies = Object.entries(REFUSED).flatMap(([field, values]) => values.map((value) => ({ [field]: value })));

    for (const body of [...bodies, { level: null, durationMinutes: 0 }]) {
      expect(await patch(api, course, { ...aChangeTo(course), ...body })).toBeValidationProblem(Object.keys(body), {
        ...wrongType,
        200: `A patch follows the same rules as a whole course, and this \`${Object.keys(body)[0]}\` breaks them.`,
      });
    }
    expect(await courses.find(course.id), 'The patch was refused, and the course changed all the same.').toEqual(
      course,
    );
  });

  test('refuses a body that is no patch, as for any other request', async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());
    const cases = [
      [415, '{}', { 'content-type': 'text/plain' }, 'Only the two JSON types may pass the 415 filter.'],
      [400, '[]', mergePatch, 'A patch is an object.'],
      [400, '{', mergePatch, 'This body is not JSON.'],
      [
        400,
        Buffer.from('{"title":"Café"}', 'latin1'),
        mergePatch,
        'This body is not UTF-8. The `verify` option of `express.json` must refuse it, as in 7.2.',
      ],
    ];

    for (const [status, body, headers, advice] of cases)
      expect(await api.raw('PATCH', `/api/courses/${id}`, body, headers)).toBeProblem(status, { 200: advice });
  });

  test('answers 404 and 409 as PUT does, and documents each status', async ({ api, courses }) => {
    const operation = await documented(api, 'PATCH /api/courses/{id}');
    const course = await courses.add(aCourse());
    const other = await courses.add(aCourse());
    const cases = [
      [200, course, { title: course.title }],
      [400, course, { title: '' }],
      [404, { id: anId() }, {}],
      [404, { id: anId() }, aCourse()],
      [409, course, { title: other.title.toUpperCase(), description: null }],
    ];

    for (const [status, target, body] of cases) {
      const response = await patch(api, target, body);

      if (status === 200) expect(response).toHaveStatus(200, { ...slips, 409: 'A course may keep its own title.' });
      else expect(response).toBeProblem(status, wrongType);
      await operation.expectToDescribe(response);
    }
    expect((await courses.list()).map(requestFields), 'A refused patch changed the catalog.').toEqual(
      [course, other].map(requestFields),
    );
  });

  test('documents its body as a patch', async ({ api }) => {
    const operation = await documented(api, 'PATCH /api/courses/{id}');
    const schemas = Object.values(operation.declared.requestBody?.content ?? {}).flatMap(({ schema }) => schema ?? []);

    expect(
      schemas,
      "The document shows no request body. It takes one from `body` in the endpoint's declaration.",
    ).not.toEqual([]);
    const advice =
      "The document must describe a patch, in which each field is optional. So `body` must be the patch's schema.";
    expect(await operation.misfit(schemas[0], { durationMinutes: 30 }), advice).toBeUndefined();
    expect(await operation.misfit(schemas[0], { durationMinutes: 'long' }), advice).toBeDefined();
  });

  test("lets a request to a longer path through the group's filter", async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());

    for (const method of ['POST', 'PUT', 'PATCH']) {
      expect(onPurpose(await api.raw(method, `/api/courses/${id}/${hex(8)}`, '{"title":""}', json))).toBeProblem(404, {
        400: 'This path is longer than that of a course, so its body must not be checked. The filter must look at `req.path` as well as `req.method`.',
      });
    }
  });

  test('still validates a path with a slash at its end', alreadyTrue, async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());

    await expectRefusalWithSlash(api, 'put', `/api/courses/${id}`, aCourse({ title: '' }));
    await expectRefusalWithSlash(api, 'post', '/api/courses', aCourse({ title: '' }));
  });

  test('takes a patch at a path with a slash at its end', async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());

    await expectRefusalWithSlash(api, 'patch', `/api/courses/${id}`, { title: '' });
  });

  test(
    'POST and PUT still need a whole course, and other requests need none',
    alreadyTrue,
    async ({ api, courses }) => {
      const path = `/api/courses/${(await courses.add(aCourse())).id}`;
      const part = { title: aText(12) };
      const advice = 'Only PATCH takes a patch. POST and PUT need a whole course.';

      expect(await api.post('/api/courses', part)).toBeValidationProblem(['level', 'durationMinutes'], { 201: advice });
      expect(await api.put(path, part)).toBeValidationProblem(['level', 'durationMinutes'], { 204: advice });
      const slips = { 400: "The group's filter must let every other request through." };
      for (const url of ['/api/courses', path]) expect(await api.get(url)).toHaveStatus(200, slips);
      expect(await api.raw('DELETE', path, '{"title":""}', json)).toHaveStatus(204, slips);
    },
  );
});
