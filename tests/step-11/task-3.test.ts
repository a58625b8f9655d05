import { rules } from '../../solution/complete/tests/contract/versions.rules.ts';
import { holdsInMemoryAndSqlite } from '../support/database.ts';
import { aChangeTo, aCourse, describe, expect, hex, intercepted, overlapping, serve, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';

const ignored = 'The course has changed since this ETag was given out. Pass `ifMatch(req)` on to the service.';
const stale = { 200: ignored, 204: ignored, 404: 'The course is still there: only its version is another.' };

/** A course's path, and the ETag that it has now. */
async function read(api, { id }) {
  const path = `/api/courses/${id}`;
  const { etag = '' } = (await api.get(path)).headers;
  expect(
    etag,
    "The ETag must be strong, with no W/ in front. Express's own is weak: send `tagged(result, course)`.",
  ).toMatch(/^".+"$/);
  return { path, etag };
}

describe('11.3 Stop lost updates with ETags', () => {
  for (const [name, rule] of Object.entries(rules)) test(name, () => holdsInMemoryAndSqlite(rule));

  test('GET gives a strong ETag, and 304 for as long as it holds', async ({ api, courses }) => {
    const { path, etag } = await read(api, await courses.add(aCourse()));

    expect(await api.get(path, { 'if-none-match': etag })).toHaveStatus(304);
    await api.post(`${path}/publish`);
    expect(await api.get(path, { 'if-none-match': etag })).toHaveStatus(200, {
      304: 'The course has been published, so its ETag must be another.',
    });
  });

  test('a write goes ahead with the current ETag, with *, or with no If-Match', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const slips = { 412: 'This precondition holds.' };

    const { path, etag } = await read(api, course);
    const patched = await api.patch(path, { description: hex(8) }, { 'if-match': `"other", ${etag}` });
    expect(patched).toHaveStatus(200, slips);
    expect(patched.headers.etag, 'The answer to PATCH must have the new ETag.').toBe((await read(api, course)).etag);

    expect(await api.put(path, aCourse(), { 'if-match': '*' })).toHaveStatus(204, slips);
    expect(await api.put(path, aCourse())).toHaveStatus(204, slips);
    expect(await api.delete(path, { 'if-match': (await read(api, course)).etag })).toHaveStatus(204, slips);
  });

  test('a stale ETag is a documented 412, and changes nothing', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const { path, etag } = await read(api, course);
    await api.put(path, aCourse());
    const stored = await courses.find(course.id);
    const headers = { 'if-match': etag };
    const writes = {
      PUT: () => api.put(path, aCourse(), headers),
      PATCH: () => api.patch(path, aCourse(), headers),
      DELETE: () => api.delete(path, headers),
    };

    for (const [method, write] of Object.entries(writes)) {
      const operation = await documented(api, `${method} /api/courses/{id}`);
      const response = await write();

      expect(response).toBeProblem(412, stale);
      expect(await courses.find(course.id), 'The request was refused, and the course changed all the same.').toEqual(
        stored,
      );
      await operation.expectToDescribe(response);
    }
  });

  test('of two writers who race with one ETag, one wins', async ({ api, courses }) => {
    const { path, etag } = await read(api, await courses.add(aCourse()));
    const racing = await serve(intercepted(courses, overlapping(2)));

    const responses = await Promise.all([1, 2].map(() => racing.put(path, aCourse(), { 'if-match': etag })));

    const advice =
      'Both read the same version. Pass it to `replace`; if that gives `undefined`, read the course again.';
    expect(responses.map(({ status }) => status).toSorted(), advice).toEqual([204, 412]);
  });

  test('a DELETE does not take a course that changed while it was looking', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const { path, etag } = await read(api, course);
    let removals = 0;
    const racing = await serve(
      intercepted(
        courses,
        (method) => method === 'remove' && ++removals === 1 && courses.replace(course.id, aCourse()),
      ),
    );

    expect(await racing.delete(path, { 'if-match': etag })).toBeProblem(412, {
      ...stale,
      204: 'The course was changed between the read and the removal. Pass the version to `remove` too.',
    });
  });

  test('two patches that race with no If-Match both count', async ({ courses }) => {
    const course = await courses.add(aCourse());
    const { title, level } = aChangeTo(course);
    const racing = await serve(intercepted(courses, overlapping(2)));

    const responses = await Promise.all(
      [{ title }, { level }].map((patch) => racing.patch(`/api/courses/${course.id}`, patch)),
    );

    const advice =
      'With no If-Match, the writer who comes second must read the course again, and apply its patch to that.';
    expect(
      responses.map(({ status }) => status),
      advice,
    ).toEqual([200, 200]);
    expect(await courses.find(course.id), `An update was lost. ${advice}`).toMatchObject({ title, level });
  });
});
