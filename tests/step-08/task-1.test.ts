import { onTestFinished, vi } from 'vitest';
import { aCourse, addMany, alreadyTrue, between, describe, expect, hex, levels, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';
import { lists } from '../support/slips/body.ts';
import { describeBadValue, ifListed, whyQueryRefused, whyUnsorted } from '../support/slips/query.ts';

const inOrder = (advice, ...slips) => ({ inOrder: true, advice, cause: ifListed(...slips) });

/** The answer to a query that is valid. */
async function list(api, query) {
  const response = await api.get(`/api/courses?${query}`);
  expect(response).toHaveStatus(200, { 400: whyQueryRefused });
  return response;
}

/** Stops the time, so that a check decides which courses are made in the same millisecond. */
function stopTheClock() {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  return () => vi.setSystemTime(Date.now() + 1000);
}

const ABSENT = 'A parameter that is absent keeps every course.';

const BAD_VALUES = {
  level: ['wizard', 'begin', 'beginner&level=wizard', 'wizard&level=beginner'],
  maxDuration: ['long', '30min', '1.5', '0', '-5', 'Infinity', '30&maxDuration=40'],
  sort: ['internalNotes', '-level', 'updatedAt', 'subtitle', 'constructor', '-', '--title', 'title&sort=createdAt'],
  search: ['a&search=b'],
};

describe('8.1 Search, filter and sort', () => {
  test('search looks in the title and the description, in any letter case', async ({ api, courses }) => {
    const word = `ZéTa${hex(4)}`;
    const inTitle = await courses.add(aCourse({ title: `All about ${word}` }));
    const other = await courses.add(aCourse());
    const inDescription = await courses.add(aCourse({ description: `Covers sub${word}s.` }));

    const answers = [];
    for (const text of [word, word.toUpperCase(), word.toLowerCase()])
      answers.push(await list(api, `search=${encodeURIComponent(text)}`));

    const isRight = (answer) => lists(answer, [inTitle, inDescription]);
    if (!answers.some(isRight))
      expect(await list(api, '')).toListCourses([inTitle, other, inDescription], { advice: ABSENT });
    // The end of the word has no accent, so it tests the letter case alone.
    const ends = answers.every(isRight) ? [] : [word.slice(3), word.slice(3).toUpperCase()];
    const probes = await Promise.all(ends.map((end) => list(api, `search=${end}`)));
    const cause = probes.some(isRight)
      ? () =>
          'Written in another way, the text is found. Both the text and the course must be put into one case, in the same way.'
      : ifListed(
          [[inTitle], 'The course that has the text within its description is missing.'],
          [[inDescription], 'The course that has the text within its title is missing.'],
        );
    for (const answer of answers) {
      expect(answer).toListCourses([inTitle, inDescription], {
        advice: '`search` keeps the courses that have the text in their title or description, in any letter case.',
        cause,
      });
    }
  });

  test('search takes its text as one text, and looks nowhere else', async ({ api, courses }) => {
    const wanted = await courses.add(aCourse({ title: `C++ (red, green) 100% ${hex(8)}`, level: 'advanced' }));
    await courses.add(aCourse({ title: `Green, red, ${hex(8)}` }));
    await courses.add(aCourse({ title: `${hex(8)} left`, description: 'right side left' }));
    const cases = [
      ...['left right', 'leftright'].map((text) => [
        text,
        [],
        'The whole text must be in the title, or the whole text in the description. This one is partly in each.',
      ]),
      [
        'c++ (',
        [wanted],
        'Each character of the text stands for itself, as with `includes`. The text is not a pattern.',
      ],
      ['r.d', [], 'Each character of the text stands for itself, as with `includes`. The text is not a pattern.'],
      ['red, green', [wanted], 'The text must be there as a whole, and not only each of its words.'],
      ['100%', [wanted], 'Express has decoded the query already, so this text ends in a real %.'],
      ...['advanced', wanted.id, wanted.internalNotes].map((text) => [
        text,
        [],
        'Only the title and the description count.',
      ]),
    ];

    for (const [text, expected, advice] of cases)
      expect(await list(api, `search=${encodeURIComponent(text)}`)).toListCourses(expected, { advice });
  });

  test('level takes one value, or several', async ({ api, courses }) => {
    const all = [];
    for (const level of [...levels, ...levels]) all.push(await courses.add(aCourse({ level })));

    for (const given of [
      ...levels.map((level) => [level]),
      ['advanced', 'beginner'],
      ['beginner', 'beginner'],
      levels,
    ]) {
      expect(await list(api, `level=${given.join('&level=')}`)).toListCourses(
        all.filter(({ level }) => given.includes(level)),
        inOrder('A course matches if it has any of the levels. Each comes once, and the oldest first.', [
          all.filter(({ level }) => level === given[0]),
          'Only the first of the levels was used.',
        ]),
      );
    }
  });

  test('maxDuration is any whole number from 1, and includes its limit', async ({ api, courses }) => {
    const limit = between(100, 800);
    const all = [];
    for (const durationMinutes of [99, limit + 1, 1, limit, 6000])
      all.push(await courses.add(aCourse({ durationMinutes })));

    for (const most of [limit, 1, 100_000]) {
      expect(await list(api, `maxDuration=${most}`)).toListCourses(
        all.filter(({ durationMinutes }) => durationMinutes <= most),
        inOrder(
          'Shorter courses are kept, and so is one of exactly that length.',
          [
            all.filter((each) => each.durationMinutes < most),
            'The course of exactly that length is missing, as with `<`.',
          ],
          [all.filter((each) => each.durationMinutes >= most), 'It holds the longer courses, as with `>=`.'],
          [all.filter((each) => each.durationMinutes > most), 'It holds the longer courses, as with `>`.'],
          [all.filter((each) => each.durationMinutes === most), 'It holds only that very length, as with `===`.'],
        ),
      );
    }
  });

  test('sort orders by title, duration or age, in both directions', async ({ api, courses }) => {
    const tick = stopTheClock();
    const oldest = await courses.add(aCourse({ title: `B ${hex(8)}`, durationMinutes: 100 }));
    tick();
    const c = await courses.add(aCourse({ title: `c ${hex(8)}`, durationMinutes: 9 }));
    const a = await courses.add(aCourse({ title: `a ${hex(8)}`, durationMinutes: 20 }));
    tick();
    const b = await courses.replace(oldest.id, { ...oldest, description: 'Changed last.' });
    const capitalsFirst = [[b, a, c], 'The capital comes first in it, as it does when `<` compares texts.'];
    const orders = [
      ['title', [a, b, c], 'Titles are sorted without regard to letter case, as `compareTitles` does.', capitalsFirst],
      ['durationMinutes', [c, a, b], 'Durations are compared as numbers, and the shortest comes first.'],
      ['createdAt', [b, c, a], 'The repository lists the oldest first, whenever it was last changed.'],
    ];

    for (const [sort, expected, advice, ...slips] of orders) {
      const unsorted = [[b, c, a], whyUnsorted(sort)];
      const byOthers = orders.map(([field, order]) => [order, `It is sorted by \`${field}\`.`]);
      expect(await list(api, `sort=${sort}`)).toListCourses(expected, inOrder(advice, unsorted, ...slips, ...byOthers));
      const reversed = 'A minus reverses the whole order, also among courses that were made in the same millisecond.';
      expect(await list(api, `sort=-${sort}`)).toListCourses(
        expected.toReversed(),
        inOrder(reversed, [expected, 'It is the same order as without the minus.'], unsorted),
      );
    }
    expect(await list(api, '')).toListCourses([b, c, a], inOrder('Without `sort`, the oldest course comes first.'));
  });

  test('a course must match every filter, and the matches are sorted', async ({ api, courses }) => {
    const match = { description: 'A needle', level: 'advanced', durationMinutes: 30 };
    const inTitle = { title: `Needle ${hex(8)}`, description: '' };
    const first = await courses.add(aCourse(match));
    for (const miss of [
      { description: '' },
      { level: 'beginner' },
      { durationMinutes: 31 },
      { title: 'A needle', level: 'beginner' },
    ])
      await courses.add(aCourse({ ...match, ...miss }));
    const second = await courses.add(aCourse({ ...match, ...inTitle, durationMinutes: 20 }));
    const filters = 'search=needle&level=advanced&maxDuration=30';

    expect(await list(api, filters)).toListCourses([first, second], { advice: 'A course must match every filter.' });
    expect(await list(api, `${filters}&sort=durationMinutes`)).toListCourses(
      [second, first],
      inOrder('`sort` applies to the courses that the filters keep.'),
    );
  });

  test('a minus reverses ties too', async ({ api, courses }) => {
    // The titles differ only in their accents, so `compareTitles` finds them equal.
    for (const title of ['Resume', 'Résumé', 'Resumé']) await courses.add(aCourse({ title, durationMinutes: 30 }));

    for (const sort of ['durationMinutes', 'title']) {
      const { body: ascending } = await list(api, `sort=${sort}`);

      expect(await list(api, `sort=-${sort}`)).toListCourses(
        ascending.toReversed(),
        inOrder('A minus reverses the whole order, ties included.', [
          ascending,
          'These courses tie, and kept their order. Turning the comparison round leaves ties as they are, and `reverse` does not.',
        ]),
      );
    }
  });

  test('an empty value, or an unknown parameter, changes nothing', alreadyTrue, async ({ api, courses }) => {
    const all = await addMany(courses, 3);
    const advice = 'An empty value counts as absent, among repeated ones too, and an unknown parameter is ignored.';

    for (const query of [
      'maxDuration=',
      'search=&level=&sort=',
      'level=&level=',
      'search=&search=&maxDuration=&maxDuration=&sort=&sort=',
      `level=&level=${levels.join('&level=')}`,
      `${hex(6)}=1`,
    ]) {
      const response = await api.get(`/api/courses?${query}`);

      // The empty values are to blame only if the query works without them.
      if (!lists(response, all)) {
        const rest = query.split('&').filter((part) => /^level=./.test(part));
        const rule = rest.length > 0 ? 'A course matches if it has any of the levels.' : ABSENT;
        expect(await list(api, rest.join('&'))).toListCourses(all, inOrder(rule));
      }
      expect(response).toHaveStatus(200, { 400: (refused) => whyQueryRefused(refused) ?? advice });
      expect(response).toListCourses(all, inOrder(advice));
    }
  });

  test('the values beside an empty or unknown one still count', async ({ api, courses }) => {
    const wanted = await courses.add(aCourse({ level: 'beginner', durationMinutes: 30 }));
    await courses.add(aCourse({ level: 'advanced', durationMinutes: 31 }));

    for (const query of [
      'level=&level=beginner',
      'level=beginner&level=',
      'search=&maxDuration=30',
      'a=1&a=2&level=beginner',
    ])
      expect(await list(api, query)).toListCourses([wanted], {
        advice: 'Only the value that is empty or unknown is ignored. The others still count.',
      });
  });

  test('a bad value is a 400 that names the parameter', async ({ api }) => {
    for (const [name, values] of Object.entries(BAD_VALUES)) {
      for (const value of values) {
        expect(await api.get(`/api/courses?${name}=${value}`)).toBeValidationProblem([name], {
          200: describeBadValue(name, value),
        });
      }
    }
  });

  test('only the list looks at the query', alreadyTrue, async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());
    const slips = {
      400: "Only the list has a query, so its filter belongs in that endpoint's `filters`, and not on the whole group.",
    };

    expect(await api.get(`/api/courses/${id}?level=wizard`)).toHaveStatus(200, slips);
    expect(await api.post('/api/courses?level=wizard', aCourse())).toHaveStatus(201, slips);
  });

  test('the document has the four parameters, and the 400', async ({ api }) => {
    const operation = await documented(api, 'GET /api/courses');

    for (const name of ['search', 'level', 'maxDuration', 'sort']) {
      expect(
        operation.parametersIn('query'),
        `The document lacks \`${name}\`. It shows the fields of the schema in the endpoint's \`query\`.`,
      ).toContain(name);
    }
    await operation.expectToDescribe(await api.get('/api/courses?level=wizard'));
    await operation.expectToDescribe(await list(api, ''));
  });
});
