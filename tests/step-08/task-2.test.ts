import { aCourse, addMany, between, describe, expect, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';

const inOrder = (advice) => ({ inOrder: true, advice });

/** The path and query that the Link header gives for a relation. */
function linkTo(relation, { headers }) {
  const target = new RegExp(`<([^>]*)>\\s*;\\s*rel="?${relation}\\b`).exec(headers.link ?? '')?.[1];
  if (target === undefined) return undefined;
  const { pathname, search } = new URL(target, 'http://localhost/api/courses');
  return pathname + search;
}

/** The Link header must have exactly these of the four relations, each for that page of the list. */
function expectLinks(response, expected, situation) {
  expect(response.headers.link ?? '', 'In Link, a comma must stand between two links.').not.toMatch(/[^,\s]\s*</);
  for (const relation of ['first', 'prev', 'next', 'last']) {
    const [link, wanted] = [linkTo(relation, response), expected[relation]];
    const url = link && new URL(link, 'http://localhost');
    const pages = url && (url.searchParams.getAll('page').join() || '1');
    const demand = wanted ? `rel="${relation}", for page ${wanted}` : `no rel="${relation}"`;

    expect(pages, `${situation}, Link must have ${demand}.`).toBe(wanted && String(wanted));
    if (url) expect(url.pathname, 'A link must have the whole path of the list.').toMatch(/^\/api\/courses\/?$/);
  }
}

describe('8.2 Page the list', () => {
  test('gives the first 20 by default, as a plain array', async ({ api, courses }) => {
    const all = await addMany(courses, between(21, 25));

    expect(await api.get('/api/courses')).toListCourses(
      all.slice(0, 20),
      inOrder('With no parameters, the answer is page 1, of 20 courses.'),
    );
    expect(await api.get('/api/courses?page=2')).toListCourses(all.slice(20), inOrder('`pageSize` defaults to 20.'));
    expect(await api.get('/api/courses?page=&pageSize=')).toListCourses(
      all.slice(0, 20),
      inOrder('An empty value counts as absent, as in 8.1.'),
    );
  });

  test('page and pageSize choose a slice, and a page past the end is empty', async ({ api, courses }) => {
    const all = await addMany(courses, 5);
    const advice = inOrder('Pages count from 1.');

    expect(await api.get('/api/courses?page=1&pageSize=2')).toListCourses(all.slice(0, 2), advice);
    expect(await api.get('/api/courses?page=2&pageSize=2')).toListCourses(all.slice(2, 4), advice);
    expect(await api.get('/api/courses?page=3&pageSize=2')).toListCourses(all.slice(4), advice);
    for (const page of [4, 5000])
      expect(await api.get(`/api/courses?page=${page}&pageSize=2`)).toListCourses(
        [],
        inOrder('A page past the end is empty.'),
      );
  });

  test('filters and sorts first, and counts every match in X-Total-Count', async ({ api, courses }) => {
    const others = await addMany(courses, 3, { level: 'beginner', durationMinutes: 90 });
    const matching = [];
    for (const title of ['Needle D', 'Needle C', 'Needle B', 'Needle A'])
      matching.push(await courses.add(aCourse({ title, level: 'advanced', durationMinutes: 20 - matching.length })));
    const newest = matching.toReversed().slice(0, 2);
    const cases = [
      ['level=advanced&sort=-createdAt', newest, 4],
      ['search=needle&sort=title', newest, 4],
      ['maxDuration=30&sort=durationMinutes', newest, 4],
      ['page=1', others.slice(0, 2), 7],
      ['page=9', [], 7],
      ['level=intermediate', [], 0],
    ];

    for (const [query, expected, total] of cases) {
      const response = await api.get(`/api/courses?${query}&pageSize=2`);

      expect(response).toListCourses(
        expected,
        inOrder('Filter and sort the whole list, and only then cut the page from it.'),
      );
      expect(
        response.headers['x-total-count'],
        'X-Total-Count counts the courses that match, on all pages together.',
      ).toBe(String(total));
    }
  });

  test('clamps pageSize to 1–100', async ({ api, courses }) => {
    const all = await addMany(courses, 102);

    for (const [given, used] of [
      [5000, 100],
      [101, 100],
      [100, 100],
      [99, 99],
      [1, 1],
      [0, 1],
      [-3, 1],
    ]) {
      const response = await api.get(`/api/courses?page=2&pageSize=${given}`);

      expect(response).toHaveStatus(200, {
        400: 'A size outside 1–100 is not refused. It is clamped to the nearest that is allowed.',
      });
      expect(response).toListCourses(
        all.slice(used, 2 * used),
        inOrder(`For a \`pageSize\` of ${given}, each page has ${used}.`),
      );
      const last = Math.ceil(all.length / used);
      expectLinks(
        response,
        { first: 1, prev: 1, next: last > 2 ? 3 : undefined, last },
        `With 102 courses in pages of ${used}`,
      );
    }
  });

  test('refuses a page below 1, and what is not one whole number', async ({ api }) => {
    const badValues = {
      page: ['0', '-1', '1.5', 'last', '2nd', '1&page=2'],
      pageSize: ['many', '2.5', '0.5', '100.5', '10px', 'Infinity', '1&pageSize=2'],
    };

    for (const [name, values] of Object.entries(badValues)) {
      for (const value of values) {
        expect(await api.get(`/api/courses?${name}=${value}`)).toBeValidationProblem([name], {
          200: `This is no valid \`${name}\`. It must be refused, and not rounded or replaced.`,
        });
      }
    }
  });

  test('Link leads through every match once, and keeps the other parameters', async ({ api, courses }) => {
    await addMany(courses, 2, { level: 'beginner' });
    const matching = await addMany(courses, 6, { level: 'advanced', description: 'Q&A page=1', durationMinutes: 30 });
    const given = new URLSearchParams(
      'search=q%26a+page%3D1&homepage=7&level=advanced&level=intermediate&maxDuration=45&sort=-durationMinutes&pageSize=2',
    );
    const seen = [];

    let path = `/api/courses?${given}`;
    for (const [number, neighbours] of [
      [1, { next: 2 }],
      [2, { prev: 1, next: 3 }],
      [3, { prev: 2 }],
    ]) {
      const page = await api.get(path);
      expect(page).toHaveStatus(200);
      expectLinks(page, { first: 1, ...neighbours, last: 3 }, `On page ${number} of 3`);
      for (const relation of ['first', ...Object.keys(neighbours), 'last']) {
        const query = new URL(linkTo(relation, page), 'http://localhost').searchParams;
        for (const name of given.keys())
          expect(
            query.getAll(name),
            `A link must keep every parameter of the request, also \`${name}\`, and change only \`page\`.`,
          ).toEqual(given.getAll(name));
      }
      seen.push(...page.body.map(({ id }) => id));
      path = linkTo('next', page);
    }
    expect(seen.toSorted(), 'Courses that tie must keep one order, or they turn up on two pages.').toEqual(
      matching.map(({ id }) => id).toSorted(),
    );
  });

  test('Link names only pages that exist, and an empty list has one', async ({ api, courses }) => {
    const get = (query = '') => api.get(`/api/courses${query}`);
    const onePage = { first: 1, last: 1 };

    expectLinks(await get(), onePage, 'An empty list has one page. For it');
    expectLinks(await get('?page=9'), onePage, 'On page 9 of an empty list');
    await addMany(courses, 3);
    expectLinks(await get(), onePage, 'On the only page');
    expectLinks(await get('?page=3&pageSize=2'), { first: 1, prev: 2, last: 2 }, 'On page 3 of 2');
    expectLinks(await get('?page=4&pageSize=2'), { first: 1, last: 2 }, 'On page 4 of 2');
  });

  test('the document has both parameters, beside the earlier ones', async ({ api }) => {
    const operation = await documented(api, 'GET /api/courses');

    for (const name of ['page', 'pageSize', 'search', 'level', 'maxDuration', 'sort']) {
      expect(
        operation.parametersIn('query'),
        `The document lacks \`${name}\`. Add it to the query's schema.`,
      ).toContain(name);
    }
  });
});
