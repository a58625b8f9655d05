import { aCourse, between, describe, expect, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';

const inOrder = (advice) => ({ inOrder: true, advice });

async function addMany(courses, count, changes = {}) {
  const added = [];
  while (added.length < count) added.push(await courses.add(aCourse(changes)));
  return added;
}

/** The path and query that the Link header gives for a relation. */
function linkTo(relation, { headers }) {
  const target = new RegExp(`<([^>]*)>\\s*;\\s*rel="?${relation}\\b`).exec(headers.link ?? '')?.[1];
  if (target === undefined) return undefined;
  const { pathname, search } = new URL(target, 'http://localhost/api/courses');
  return pathname + search;
}

describe('8.2 Page the list', () => {
  test('gives the first 20 by default, as a plain array', async ({ api, courses }) => {
    const all = await addMany(courses, between(21, 25));

    expect(await api.get('/api/courses')).toListCourses(
      all.slice(0, 20),
      inOrder('With no parameters, the answer is page 1, of 20 courses.'),
    );
  });

  test('page and pageSize choose a slice, and a page past the end is empty', async ({ api, courses }) => {
    const all = await addMany(courses, 5);
    const advice = inOrder('Pages count from 1.');

    expect(await api.get('/api/courses?page=2&pageSize=2')).toListCourses(all.slice(2, 4), advice);
    expect(await api.get('/api/courses?page=3&pageSize=2')).toListCourses(all.slice(4), advice);
    expect(await api.get('/api/courses?page=9&pageSize=2')).toListCourses([], advice);
  });

  test('clamps pageSize to 1–100', async ({ api, courses }) => {
    await addMany(courses, 101);

    for (const [pageSize, length] of [
      [5000, 100],
      [0, 1],
      [-3, 1],
      ['', 20],
    ]) {
      const response = await api.get(`/api/courses?pageSize=${pageSize}`);

      expect(response).toHaveStatus(200, {
        400: 'A size outside 1–100 is not refused. It is clamped to the nearest that is allowed.',
      });
      expect(response.body.length, 'The page has the wrong number of courses.').toBe(length);
    }
  });

  test('refuses a page below 1, and what is not a whole number', async ({ api }) => {
    for (const query of ['page=0', 'page=1.5', 'page=last', 'pageSize=many']) {
      expect(await api.get(`/api/courses?${query}`)).toBeValidationProblem([query.split('=')[0]]);
    }
  });

  test('filters and sorts first, and counts every match in X-Total-Count', async ({ api, courses }) => {
    await addMany(courses, 3, { level: 'beginner' });
    const matching = await addMany(courses, between(3, 6), { level: 'advanced' });

    const response = await api.get('/api/courses?level=advanced&sort=-createdAt&pageSize=2');

    expect(response).toListCourses(
      matching.toReversed().slice(0, 2),
      inOrder('Filter and sort the whole list, and only then cut the page from it.'),
    );
    expect(
      response.headers['x-total-count'],
      'X-Total-Count counts the courses that match, on all pages together.',
    ).toBe(String(matching.length));
  });

  test('Link leads through every match once, and keeps the filters', async ({ api, courses }) => {
    await addMany(courses, 2, { level: 'beginner' });
    const matching = await addMany(courses, 6, { level: 'advanced', description: 'Q&A', durationMinutes: 30 });
    const seen = [];

    let path = '/api/courses?search=q%26a&level=advanced&level=intermediate&sort=durationMinutes&pageSize=2';
    for (const number of [1, 2, 3]) {
      const page = await api.get(path);
      expect(page).toHaveStatus(200);
      expect(page.body.length, 'A link must keep every parameter of the request, and change only `page`.').toBe(2);
      seen.push(...page.body.map(({ id }) => id));

      const expected = {
        first: 1,
        prev: number > 1 ? number - 1 : undefined,
        next: number < 3 ? number + 1 : undefined,
        last: 3,
      };
      for (const [relation, wanted] of Object.entries(expected)) {
        const link = linkTo(relation, page);
        const query = link && new URL(link, 'http://localhost').searchParams;
        const found = query && Number(query.get('page') ?? 1);
        expect(
          found,
          `On page ${number} of 3, Link must have ${wanted ? `rel="${relation}", for page ${wanted}` : `no rel="${relation}"`}.`,
        ).toBe(wanted);
        if (query)
          expect(
            { search: query.get('search'), level: query.getAll('level') },
            'A link must keep every parameter of the request, and change only `page`.',
          ).toEqual({ search: 'q&a', level: ['advanced', 'intermediate'] });
      }
      path = linkTo('next', page);
    }
    expect(seen.toSorted(), 'Courses that tie must keep one order, or they turn up on two pages.').toEqual(
      matching.map(({ id }) => id).toSorted(),
    );
  });

  test('Link names only pages that exist, and an empty list has one', async ({ api }) => {
    const response = await api.get('/api/courses?page=9');

    expect(linkTo('last', response) ?? '', 'An empty list has one page, so `last` is page 1.').toMatch(/page=1\b/);
    expect(linkTo('prev', response), 'There is no page 8, so Link must have no rel="prev".').toBeUndefined();
  });

  test('the document has both parameters', async ({ api }) => {
    const operation = await documented(api, 'GET /api/courses');

    for (const name of ['page', 'pageSize']) {
      expect(
        operation.parametersIn('query'),
        `The document lacks \`${name}\`. Add it to the query's schema.`,
      ).toContain(name);
    }
  });
});
