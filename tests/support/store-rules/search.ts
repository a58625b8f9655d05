// More of task 11.2, beside the supplied search.rules.ts.
import { expect } from 'vitest';
import type { CourseQuery } from '../../../solution/complete/src/courses/query.ts';
import type { CourseRepository } from '../../../solution/complete/src/courses/repository.ts';
import { aRequest, type Rules, refusalOf } from '../../../solution/complete/tests/contract/rules.ts';
import { aCourseThatIs, setTime } from './arrange.ts';

/** Oldest first. No two orders agree, and the durations would sort otherwise as text. */
const CATALOG = [
  ['Delta', 'Streams and queues', 'advanced', 100, 'draft'],
  ['alpha queues', '', 'beginner', 9, 'published'],
  ['Foxtrot', 'No more QUEUES here', 'intermediate', 20, 'archived'],
  ['charlie', 'Streams or routes', 'beginner', 100, 'draft'],
  ['Echo', 'Queues and streams', 'advanced', 20, 'published'],
  ['Bravo', 'Requeues', 'intermediate', 21, 'draft'],
] as const;

/** A query, the first letters of the titles on its page, the count of all matches, and what the query shows. */
export const SEARCHES: [query: Partial<CourseQuery>, page: string, totalCount: number, rule: string][] = [
  [{}, 'DaFcEB', 6, 'With no filter, every course matches, oldest first, whatever its status.'],
  [
    { sort: '-createdAt' },
    'BEcFaD',
    6,
    'These courses share a millisecond, so only `position` has their order by age.',
  ],
  [{ sort: 'title' }, 'aBcDEF', 6, 'Titles sort by `sort_key`.'],
  [{ sort: '-title' }, 'FEDcBa', 6, 'A minus reverses the order.'],
  [{ sort: 'durationMinutes' }, 'aFEBDc', 6, 'Courses sort by the duration, and then by `position`.'],
  [{ sort: '-durationMinutes' }, 'cDBEFa', 6, 'Courses sort by the duration, and then by `position`, both in reverse.'],
  [{ search: 'qUeUe' }, 'DaFEB', 5, 'The text can be anywhere in the title or the description, in any letter case.'],
  [{ search: 'streams and' }, 'D', 1, 'The search is one text, and not a list of words.'],
  [{ search: 'delta streams' }, '', 0, 'The text must be whole in the title or in the description.'],
  [{ search: 'deltastreams' }, '', 0, 'The text must be whole in the title or in the description.'],
  [{ search: 'nothing' }, '', 0, 'No course has this text.'],
  [{ level: ['advanced'] }, 'DE', 2, '`level` keeps the courses of that level.'],
  [{ level: ['advanced', 'beginner'] }, 'DacE', 4, '`level` keeps the courses with any of its levels.'],
  [{ maxDuration: 20 }, 'aFE', 3, '`maxDuration` keeps the courses of that many minutes or fewer.'],
  [{ search: 'queue', level: ['beginner', 'advanced'], maxDuration: 99 }, 'aE', 2, 'A course must match every filter.'],
  [{ page: 2, pageSize: 2 }, 'Fc', 6, 'Page 2 starts after one whole page.'],
  [
    { search: 'queue', sort: '-title', page: 2, pageSize: 2 },
    'DB',
    5,
    'The page is cut from the matches, in their order.',
  ],
  [{ sort: 'durationMinutes', page: 3, pageSize: 2 }, 'Dc', 6, 'The page is cut from the sorted list.'],
  [{ page: 4, pageSize: 2 }, '', 6, 'A page after the last is empty.'],
];

export async function addCatalog(courses: CourseRepository): Promise<void> {
  setTime(new Date().toISOString());
  for (const [title, description, level, durationMinutes, status] of CATALOG)
    await aCourseThatIs(status, courses, { title, description, level, durationMinutes });
}

/** Spells out the titles that the letters of a row in `SEARCHES` stand for. */
export function titlesFor(page: string): (string | undefined)[] {
  return [...page].map((letter) => CATALOG.find(([title]) => title.startsWith(letter))?.[0]);
}

export const rules: Rules = {
  async 'search follows each filter, each order and each page'(courses) {
    expect(typeof courses.search, 'Both repositories need the method `search(query)`.').toBe('function');
    await addCatalog(courses);
    const all = await courses.list();

    for (const [query, page, count, rule] of SEARCHES) {
      const { items, totalCount } = await courses.search({ sort: 'createdAt', page: 1, pageSize: 20, ...query });

      const lead = `The query had ${JSON.stringify(query)}.`;
      expect(
        items.map(({ title }) => title),
        `${lead} ${rule}`,
      ).toEqual(titlesFor(page));
      expect(totalCount, `${lead} \`totalCount\` counts the courses that match every filter, on all pages.`).toBe(
        count,
      );
      for (const item of items) expect(all, 'The items are whole courses, as `list` gives them.').toContainEqual(item);
    }
  },

  async 'of two courses that are given one title at once, one is refused'(courses) {
    const [first, second] = [await courses.add(aRequest()), await courses.add(aRequest())];
    const wanted = aRequest();

    const writes = [courses.replace(first.id, wanted), courses.replace(second.id, wanted)];
    const outcomes = await Promise.all(writes.map(refusalOf));

    const advice = 'Of two calls of `replace` at once with one title, the second must throw a `DuplicateTitleError`.';
    expect(outcomes.sort(), advice).toEqual(['DuplicateTitleError', 'no error']);
  },

  async 'courses that want one slug at once each get their own'(courses) {
    const titles = ['C', 'C++', 'C#', 'C--'];

    const outcomes = await Promise.all(titles.map((title) => refusalOf(courses.add(aRequest({ title })))));

    const advice = 'Four titles differ, and have one slug. Each must get a slug of its own.';
    expect(outcomes, advice).toEqual(titles.map(() => 'no error'));
    expect(new Set((await courses.list()).map(({ slug }) => slug)).size, advice).toBe(titles.length);
  },
};
