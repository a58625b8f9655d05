import { lines } from '../support/failure.ts';
import { aCourse, addMany, between, describe, expect, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';
import { lists } from '../support/slips/body.ts';
import { describeBadValue, whyWrongPage } from '../support/slips/query.ts';

const inOrder = (advice, cause?) => ({ inOrder: true, advice, cause });

/** The path and query that the Link header gives for a relation. */
function linkTo(relation, { headers }) {
  const target = new RegExp(`<([^>]*)>\\s*;\\s*rel="?${relation}\\b`).exec(headers.link ?? '')?.[1];
  if (target === undefined) return undefined;
  const { pathname, search } = new URL(target, 'http://localhost/api/courses');
  return pathname + search;
}

function describeLast(given, wanted) {
  if (given === 0) return 'It names page 0, and there is always at least one page.';
  return (
    (given === wanted - 1 || (given < wanted && !Number.isInteger(given))) &&
    'That is too few. A page that is only partly full counts too, and pages count from 1.'
  );
}

/** The Link header must have exactly these of the four relations, each for that page of the list. */
function expectLinks(response, expected, situation) {
  const form = 'The answer needs a Link header, in which each link has the form `</path?page=2>; rel="next"`.';
  expect(response.headers.link ?? '', form).toMatch(/<[^>]*>\s*;\s*rel=/);
  expect(response.headers.link, 'In Link, a comma must stand between two links.').not.toMatch(/[^,\s]\s*</);
  for (const relation of ['first', 'prev', 'next', 'last']) {
    const [link, wanted] = [linkTo(relation, response), expected[relation]];
    const url = link && new URL(link, 'http://localhost');
    const pages = url && (url.searchParams.getAll('page').join() || '1');
    const demand = wanted ? `rel="${relation}", for page ${wanted}` : `no rel="${relation}"`;

    const cause = pages?.includes(',')
      ? 'This link has `page` twice. The new value must replace the old one.'
      : relation === 'last' && describeLast(Number(pages), wanted);
    expect(pages, lines(`${situation}, Link must have ${demand}.`, cause)).toBe(wanted && String(wanted));
    if (!url) continue;
    const advice = lines(
      `A link must have the whole path of the list, and this one has ${url.pathname}.`,
      url.pathname === '/' && 'Inside a group, `req.url` and `req.path` lack the prefix. `req.originalUrl` has it.',
    );
    expect(url.pathname, advice).toMatch(/^\/api\/courses\/?$/);
  }
}

describe('8.2 Page the list', () => {
  test('gives the first 20 by default, as a plain array', async ({ api, courses }) => {
    const all = await addMany(courses, between(21, 25));
    const cause = whyWrongPage(all, 20);

    expect(await api.get('/api/courses')).toListCourses(
      all.slice(0, 20),
      inOrder('With no parameters, the answer is page 1, of 20 courses.', cause),
    );
    expect(await api.get('/api/courses?page=2')).toListCourses(
      all.slice(20),
      inOrder('`pageSize` defaults to 20.', cause),
    );
    expect(await api.get('/api/courses?page=&pageSize=')).toListCourses(
      all.slice(0, 20),
      inOrder('An empty value counts as absent, as in 8.1.', cause),
    );
  });

  test('page and pageSize choose a slice, and a page past the end is empty', async ({ api, courses }) => {
    const all = await addMany(courses, 5);
    const advice = inOrder('Each page has the next `pageSize` courses, and the first is page 1.', whyWrongPage(all, 2));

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

      // The first two courses match no filter, so a page that is cut too early comes out empty.
      const isCutFirst =
        expected === newest &&
        lists(response, []) &&
        lists(await api.get('/api/courses?pageSize=2'), others.slice(0, 2)) &&
        lists(await api.get(`/api/courses?${query}&pageSize=100`), matching.toReversed());
      expect(response).toListCourses(
        expected,
        inOrder(
          'A page is a part of the list as it is after filtering and sorting.',
          () =>
            isCutFirst &&
            'The filter works on a large page, and paging works with no filter. So the page is cut before the filter is applied.',
        ),
      );
      const count = response.headers['x-total-count'];
      const causes = {
        [expected.length]: 'This is the number of courses on this page alone.',
        [others.length + matching.length]: 'This is the number of all courses, before the filters.',
      };
      const cause =
        count === undefined ? 'The answer has no such header. `ok(body, headers)` sends headers.' : causes[count];
      expect(count, lines('X-Total-Count counts the courses that match, on all pages together.', cause)).toBe(
        String(total),
      );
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
        400: 'No whole number is refused as a size. It is clamped: one outside 1–100 becomes 1, or 100.',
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
          200: describeBadValue(name, value),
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
    expect(
      seen.toSorted(),
      'The three pages together must show each match once. For that, courses that tie must keep one order.',
    ).toEqual(matching.map(({ id }) => id).toSorted());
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
        `The document lacks \`${name}\`. It shows the fields of the schema in the endpoint's \`query\`.`,
      ).toContain(name);
    }
  });
});
