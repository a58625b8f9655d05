import { lines } from '../support/failure.ts';
import { aCourse, anId, describe, expect, requestFields, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';
import { whyAstray } from '../support/slips/location.ts';
import { whyNotStored } from '../support/slips/storing.ts';

const use201 = 'A new resource is announced with 201. `created(location, body)` builds that answer.';
const slips = { 200: use201, 204: use201 };

describe('4.1 Answer POST with 201 and Location', () => {
  test('answers 201 with the new course', async ({ api, courses }) => {
    const course = aCourse();

    const response = await api.post('/api/courses', course);

    expect(response).toHaveStatus(201, slips);
    const stored = await courses.list();
    expect(stored.map(requestFields), lines('The course must be stored once.', whyNotStored(response, 'add'))).toEqual([
      course,
    ]);
    expect(response).toShowCourse(stored[0]);

    const operation = await documented(api, 'POST /api/courses');
    await operation.expectToDescribe(response, "The endpoint's `responses` must name the new status too.");
    operation.expectOnlySuccess(201);
  });

  test('gives a Location that leads to the course', async ({ api, courses }) => {
    await courses.add(aCourse());
    for (const address of ['/api/courses', '/api/courses/', '/api/courses?from=form']) {
      const response = await api.post(address, aCourse());
      expect(response).toHaveStatus(201, slips);
      const { location } = response.headers;
      expect(location, 'A 201 needs a `Location` header.').toBeDefined();

      // A client resolves Location against the address that it posted to, so a path and a full URL both work.
      const { pathname, port } = new URL(location, api.origin + address);
      const stored = (await courses.list()).at(-1);
      const wanted = `/api/courses/${stored.id}`;
      const advice = lines('Location does not lead to the new course.', whyAstray(location, wanted, address));
      expect(pathname, advice).toBe(wanted);
      expect(port, 'Location names a port that this service is not on. A path alone avoids that.').toBe(
        new URL(api.origin).port,
      );
      expect(await api.get(pathname)).toShowCourse(stored);
    }
  });

  test('ignores an id in the request', async ({ api, courses }) => {
    const id = anId();

    const response = await api.post('/api/courses', aCourse({ id }));

    expect(response).toHaveStatus(201, slips);
    expect(
      response.text,
      'The answer has the id that the client sent. It must show the course as `courses.add` gave it back.',
    ).not.toContain(id);
    expect(await courses.find(id), 'The course was stored under the id that the client chose.').toBeUndefined();

    const other = await courses.add(aCourse());
    const { title } = aCourse();
    const second = await api.post('/api/courses', aCourse({ id: other.id, title: ` ${title} ` }));
    expect(second).toHaveStatus(201, slips);
    expect(second.body?.title, 'The answer must show the course as it was stored, in its cleaned form.').toBe(title);
    expect(await courses.find(other.id), 'POST changed the course whose id was in the request.').toEqual(other);
  });
});
