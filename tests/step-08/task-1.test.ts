import { aCourse, alreadyTrue, between, describe, expect, hex, levels, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';

const inOrder = (advice) => ({ inOrder: true, advice });

/** The answer to a query that is valid. */
async function list(api, query) {
  const response = await api.get(`/api/courses?${query}`);
  expect(response).toHaveStatus(200, {
    400: 'This query is valid. Every value arrives as text, and a repeated one as an array.',
  });
  return response;
}

describe('8.1 Search, filter and sort', () => {
  test('search looks in the title and the description, in any letter case', async ({ api, courses }) => {
    const word = `Zeta${hex(4)}`;
    const inTitle = await courses.add(aCourse({ title: `All about ${word}` }));
    await courses.add(aCourse());
    const inDescription = await courses.add(aCourse({ description: `Covers ${word.toLowerCase()}s.` }));

    expect(await list(api, `search=${word.toUpperCase()}`)).toListCourses([inTitle, inDescription], {
      advice: '`search` keeps the courses that have the text in their title or description, in any letter case.',
    });
  });

  test('search takes its text as text', async ({ api, courses }) => {
    const wanted = await courses.add(aCourse({ title: `C++ (${hex(8)})` }));
    await courses.add(aCourse());

    expect(await list(api, `search=${encodeURIComponent('c++ (')}`)).toListCourses([wanted], {
      advice: 'Look for it with `includes`, not with a pattern.',
    });
  });

  test('level takes one value, or several', async ({ api, courses }) => {
    const [beginner, intermediate, advanced] = await Promise.all(
      levels.map((level) => courses.add(aCourse({ level }))),
    );

    expect(await list(api, 'level=intermediate')).toListCourses([intermediate]);
    expect(await list(api, 'level=beginner&level=advanced')).toListCourses([beginner, advanced], {
      advice: 'A course matches if it has any of the levels.',
    });
  });

  test('maxDuration includes its limit, and filters combine', async ({ api, courses }) => {
    const limit = between(100, 800);
    const short = await courses.add(aCourse({ level: 'beginner', durationMinutes: 99 }));
    const exact = await courses.add(aCourse({ level: 'advanced', durationMinutes: limit }));
    await courses.add(aCourse({ level: 'advanced', durationMinutes: limit + 1 }));

    expect(await list(api, `maxDuration=${limit}`)).toListCourses([short, exact], {
      advice: 'A course of exactly that length is kept.',
    });
    expect(await list(api, `maxDuration=${limit}&level=advanced`)).toListCourses([exact], {
      advice: 'A course must match every filter.',
    });
  });

  test('sort orders by title, duration or age, in both directions', async ({ api, courses }) => {
    const b = await courses.add(aCourse({ title: `B ${hex(8)}`, durationMinutes: 100 }));
    const c = await courses.add(aCourse({ title: `c ${hex(8)}`, durationMinutes: 9 }));
    const a = await courses.add(aCourse({ title: `a ${hex(8)}`, durationMinutes: 20 }));
    const orders = [
      ['title', [a, b, c], 'Titles are sorted without regard to letter case: use `compareTitles`.'],
      ['durationMinutes', [c, a, b], 'Durations are compared as numbers.'],
      ['createdAt', [b, c, a], 'The repository lists the oldest first.'],
    ];

    for (const [sort, expected, advice] of orders) {
      expect(await list(api, `sort=${sort}`)).toListCourses(expected, inOrder(advice));
      const reversed = 'A minus reverses the whole order, also among courses that were made in the same millisecond.';
      expect(await list(api, `sort=-${sort}`)).toListCourses(expected.toReversed(), inOrder(reversed));
    }
  });

  test('an empty value, or an unknown parameter, changes nothing', alreadyTrue, async ({ api, courses }) => {
    const all = [await courses.add(aCourse()), await courses.add(aCourse())];
    const advice =
      "An empty value means that the parameter is absent. Drop it before you parse, from a repeated one too: `Number('')` is 0.";

    for (const query of [
      'maxDuration=',
      'search=&level=&sort=',
      `level=&level=${levels.join('&level=')}`,
      `${hex(6)}=1`,
    ]) {
      const response = await api.get(`/api/courses?${query}`);

      expect(response).toHaveStatus(200, { 400: advice });
      expect(response).toListCourses(all, inOrder(advice));
    }
  });

  test('a bad value is a 400 that names the parameter', async ({ api }) => {
    const queries = [
      'level=wizard',
      'level=beginner&level=wizard',
      'maxDuration=long',
      'maxDuration=1.5',
      'maxDuration=0',
      'sort=internalNotes',
      'search=a&search=b',
    ];

    for (const query of queries) {
      expect(await api.get(`/api/courses?${query}`)).toBeValidationProblem([query.split('=')[0]], {
        200: 'A client that misspells a value must be told, not given a list that it did not ask for.',
      });
    }
  });

  test('the document has the four parameters, and the 400', async ({ api }) => {
    const operation = await documented(api, 'GET /api/courses');

    for (const name of ['search', 'level', 'maxDuration', 'sort']) {
      expect(
        operation.parametersIn('query'),
        `The document lacks \`${name}\`. Give the endpoint a \`query\`.`,
      ).toContain(name);
    }
    await operation.expectToDescribe(await api.get('/api/courses?level=wizard'));
  });
});
