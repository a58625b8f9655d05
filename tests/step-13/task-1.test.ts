import { lines } from '../support/failure.ts';
import { aCourse, describe, expect, hex, onPurpose, serve, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';
import { spyOnExport } from '../support/spies.ts';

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

const MOVES = { draft: ['publish'], published: ['archive'], archived: [] };

/** What only one slip leaves in an address. */
const FLAWS = [
  [/^\d+\//, 'It starts with a number in place of the prefix. `map` passes the index as a second argument.'],
  [/undefined/, 'A part of it is `undefined`.'],
  [/\/:\w/, 'It still has the name of a parameter in place of its value.'],
  [/^https?:/, 'It has a host. Links are sent as paths.'],
];
const flawIn = (href) => FLAWS.find(([pattern]) => pattern.test(href))?.[1];

/** The course has the links that its status allows, each a path under the prefix. */
function expectLinks(course, advice, prefix = '/api/courses') {
  const links = linksOf(course);
  const self = `${prefix}/${course.id}`;
  const expected = {
    self: `GET ${self}`,
    lessons: `GET ${self}/lessons`,
    ...Object.fromEntries(MOVES[course.status].map((name) => [name, `POST ${self}/${name}`])),
  };
  const found = Object.entries(links)
    .filter(([name]) => ['self', 'lessons', 'publish', 'archive'].includes(name))
    .map(([name, link]) => [name, `${link?.method?.toUpperCase()} ${link?.href}`.replace(/\/$/, '')]);
  for (const [name, link] of found.filter(([name]) => name in expected))
    expect(link, lines(advice, `The link \`${name}\` is wrong.`, flawIn(links[name]?.href))).toBe(expected[name]);
  expect(found.map(([name]) => name).sort(), `${advice} This course is ${course.status}.`).toEqual(
    Object.keys(expected).sort(),
  );
}

describe('13.1 Link to what comes next', () => {
  test('self and lessons can be followed', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const lesson = await api.post(`/api/courses/${course.id}/lessons`, { title: hex(8), durationMinutes: 5 });
    const { self, lessons } = linksOf((await api.get(`/api/courses/${course.id}`)).body);

    expect(
      String(self?.href),
      lines(
        `\`self\` must be the course's whole path, with the group's prefix. Its \`href\` is ${self?.href}.`,
        flawIn(self?.href),
      ),
    ).toContain(`/api/courses/${course.id}`);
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
        405: `This request follows the link \`${name}\`, and its address does not take its \`method\`.`,
        404: `This request follows the link \`${name}\`, and its \`href\` leads nowhere.`,
      });
      course = response.body;
    }
    expect(movesIn(course), 'An archived course has no move left.').toEqual([]);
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

  test('each course in the list has its own links, as the document says', async ({ api, courses }) => {
    for (const moves of [[], ['publish'], ['publish', 'archive']]) {
      const { id } = await courses.add(aCourse());
      for (const name of moves) await api.post(`/api/courses/${id}/${name}`);
    }
    const operation = await documented(api, 'GET /api/courses');

    const response = await api.get('/api/courses/?sort=title');

    const advice = 'Each course in the list needs its own links, as paths.';
    expect(response).toHaveStatus(200);
    for (const course of response.body) expectLinks(course, advice);
    await operation.expectToDescribe(response);
    const { schema } = operation.declared.responses[200].content['application/json'];
    expect(
      await operation.misfit(schema, [{ ...response.body[0], _links: { ...response.body[0]._links, self: {} } }]),
      'The schema of `_links` takes a link with no `href` and no `method`. It must say what a link is, as `linkSchema` does.',
    ).toBeDefined();
  });

  test('every answer with a course has its links', async ({ api }) => {
    const created = await api.post('/api/courses', aCourse());
    const path = `/api/courses/${created.body?.id}`;
    const advice = 'Every course in a response needs the links that its status allows, as paths.';
    expectLinks(created.body, advice);
    expect(created.headers.location ?? '', "POST must still send the course's Location.").toContain(path);

    for (const move of ['publish', 'archive']) {
      for (const ask of [
        () => api.patch(path, aCourse()),
        () => api.post(`${path}/${move}`),
        () => api.get(`${path}/?a=1`),
      ])
        expectLinks((await ask()).body, advice);
    }
  });

  test('the links take their prefix from the group', async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());
    const advice =
      "These routes are mounted at another prefix, and the links did not follow. They must start with the group's `prefix`.";
    linksOf((await api.get(`/api/courses/${id}`)).body);
    // From step 14 on, the service has a second prefix of its own.
    const inVersion2 = await api.get(`/api/v2/courses/${id}`);
    if (inVersion2.status === 200) return expectLinks(inVersion2.body, advice, '/api/v2/courses');

    const moved = (prefix) => prefix.replace(/^\/api\b/, '/moved');
    await spyOnExport('src/http/api.ts', 'createApi', {
      apply(createApi, _self, args) {
        const made = createApi(...args);
        return { ...made, group: (prefix, options) => made.group(moved(prefix), options) };
      },
    });
    const elsewhere = await serve(courses);

    const { status, body } = await elsewhere.get(`/moved/courses/${id}`);
    if (status !== 200) return;
    expectLinks(body, advice, '/moved/courses');
    expectLinks((await elsewhere.get('/moved/courses')).body[0], advice, '/moved/courses');
    expectLinks((await elsewhere.post(`/moved/courses/${id}/publish`)).body, advice, '/moved/courses');
  });
});
