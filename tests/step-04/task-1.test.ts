import { aCourse, anId, describe, expect, requestFields, test } from '../support/index.ts';

const use201 = 'A new resource is announced with 201. `created(location, body)` does that.';
const slips = { 200: use201, 204: use201 };

describe('4.1 Answer POST with 201 and Location', () => {
  test('answers 201 with the new course', async ({ api, courses }) => {
    const course = aCourse();

    const response = await api.post('/api/courses', course);

    expect(response).toHaveStatus(201, slips);
    const stored = await courses.list();
    expect(stored.map(requestFields), 'The course must be stored once.').toEqual([course]);
    expect(response).toShowCourse(stored[0]);
  });

  test('gives a Location that leads to the course', async ({ api, courses }) => {
    await courses.add(aCourse());
    const response = await api.post('/api/courses', aCourse());
    expect(response).toHaveStatus(201, slips);
    expect(response.headers.location, 'A 201 needs a `Location` header.').toBeDefined();

    // A client resolves Location against the address that it posted to, so a path and a full URL both work.
    const { pathname } = new URL(response.headers.location, `${api.origin}/api/courses`);
    const stored = (await courses.list()).at(-1);
    expect(pathname, 'Location does not lead to the new course. Give its whole path, prefix included.').toBe(
      `/api/courses/${stored.id}`,
    );
    expect(await api.get(pathname)).toShowCourse(stored);
  });

  test('ignores an id in the request', async ({ api, courses }) => {
    const id = anId();

    const response = await api.post('/api/courses', aCourse({ id }));

    expect(response).toHaveStatus(201, slips);
    expect(
      response.text,
      'The client chose the id. Only the service may: answer with what `courses.add` gives back.',
    ).not.toContain(id);
    expect(await courses.find(id), 'The course was stored under the id that the client chose.').toBeUndefined();
  });
});
