import { aCourse, describe, expect, hex, onPurpose, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';

function linksOf(course) {
  expect(typeof course?._links, 'A course needs `_links`, in the response and in its schema.').toBe('object');
  return course._links;
}

const movesIn = (course) => ['publish', 'archive'].filter((name) => linksOf(course)[name]);

function follow(api, link) {
  expect(link, 'A link is an object with `href` and `method`.').toMatchObject({
    href: expect.any(String),
    method: expect.any(String),
  });
  return api.raw(link.method.toUpperCase(), new URL(link.href, 'http://localhost').pathname);
}

describe('13.1 Link to what comes next', () => {
  test('self and lessons can be followed', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const lesson = await api.post(`/api/courses/${course.id}/lessons`, { title: hex(8), durationMinutes: 5 });
    const { self, lessons } = linksOf((await api.get(`/api/courses/${course.id}`)).body);

    expect(String(self?.href), "`self` must be the course's whole path, with the group's prefix.").toContain(
      `/api/courses/${course.id}`,
    );
    expect(await follow(api, self)).toShowCourse(course);
    expect((await follow(api, lessons)).body, '`lessons` must lead to the list of its lessons.').toEqual([lesson.body]);
  });

  test('a client can walk the life cycle by its links, and is offered only legal moves', async ({ api }) => {
    let { body: course } = await api.post('/api/courses', aCourse());

    for (const name of ['publish', 'archive']) {
      expect(movesIn(course), `This course is ${course.status}. Offer only the moves that start from there.`).toEqual([
        name,
      ]);
      const response = await follow(api, course._links[name]);

      expect(onPurpose(response)).toHaveStatus(200, {
        405: 'The link has the wrong `method`.',
        404: 'The link has the wrong `href`.',
      });
      course = response.body;
    }
    expect(movesIn(course), 'An archived course has no move left.').toEqual([]);
  });

  test('each course in the list has its own links, as the document says', async ({ api, courses }) => {
    const added = [await courses.add(aCourse()), await courses.add(aCourse())];
    const operation = await documented(api, 'GET /api/courses');

    const response = await api.get('/api/courses');

    const advice =
      'Each course in the list needs its own `self`. Beware that `map` passes the index as a second argument.';
    expect(
      response.body.map((course) => linksOf(course).self?.href.replace(/^https?:\/\/[^/]+/, '')),
      advice,
    ).toEqual(added.map(({ id }) => `/api/courses/${id}`));
    await operation.expectToDescribe(response);
  });

  test('links do not trust the Host header', async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());
    const host = `${hex(8)}.example`;

    const { body } = await api.get(`/api/courses/${id}`, { host });

    expect(
      JSON.stringify(linksOf(body)),
      'A client chooses the Host header, and a cache would pass its choice on to others. Send paths.',
    ).not.toContain(host);
  });
});
