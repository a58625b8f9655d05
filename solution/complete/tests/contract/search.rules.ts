import { expect } from 'vitest';
import type { CourseRepository } from '../../src/courses/repository.ts';
import { aRequest, type Rules, refusalOf } from './rules.ts';

type Query = Parameters<CourseRepository['search']>[0];

function search(courses: CourseRepository, query: Partial<Query>) {
  expect(typeof courses.search, 'Both repositories need the method `search(query)`.').toBe('function');
  return courses.search({ sort: 'createdAt', page: 1, pageSize: 20, ...query });
}

async function titles(courses: CourseRepository, query: Partial<Query>): Promise<string[]> {
  return (await search(courses, query)).items.map(({ title }) => title);
}

export const rules: Rules = {
  async 'search sees past letter case and accents, and follows a change'(courses) {
    await courses.add(aRequest({ title: 'CAFÉ' }));
    const { id } = await courses.add(aRequest({ title: 'Tea' }));
    await courses.add(aRequest({ title: 'Water' }));
    await courses.replace(id, aRequest({ title: 'Tea', description: 'Not in a cafe.' }));

    const advice =
      'A course matches if `searchKey(search)` is in its `searchText(course)`, which `add` and `replace` must keep up to date.';
    expect(await titles(courses, { search: 'café' }), advice).toEqual(['CAFÉ', 'Tea']);
  },

  async 'search takes %, _ and other signs as plain text'(courses) {
    const all = ['100% sure', 'snake_case', 'C:\\temp', 'Wow!', "It's", 'Plain'];
    for (const title of all) await courses.add(aRequest({ title }));

    for (const sign of ['%', '_', '\\', '!', "'"]) {
      const advice = `A search for ${sign} must find that sign, and nothing else.`;
      expect(await titles(courses, { search: sign }), advice).toEqual(all.filter((title) => title.includes(sign)));
    }
  },

  async 'filters combine, and totalCount counts every match'(courses) {
    await courses.add(aRequest({ title: 'Wrong level', level: 'intermediate' }));
    await courses.add(aRequest({ title: 'Too long', durationMinutes: 31 }));
    for (const title of ['One', 'Two', 'Three']) await courses.add(aRequest({ title }));
    const query: Partial<Query> = { level: ['beginner', 'advanced'], maxDuration: 30, pageSize: 2 };

    expect(
      await titles(courses, { ...query, page: 2 }),
      'Three courses match both filters, so page 2 of size 2 has the third alone.',
    ).toEqual(['Three']);
    for (const page of [1, 9]) {
      const { totalCount } = await search(courses, { ...query, page });
      expect(totalCount, '`totalCount` is the number of matches on all pages.').toBe(3);
    }
  },

  async 'titles sort alike everywhere, and ties sort by age'(courses) {
    const added = ['zebra', 'Éclair', 'ab', 'eclair', 'Apple', 'a c', 'Яблоко'];
    for (const title of added) await courses.add(aRequest({ title }));
    const byTitle = ['a c', 'ab', 'Apple', 'Éclair', 'eclair', 'zebra', 'Яблоко'];

    expect(
      await titles(courses, { sort: 'title' }),
      'Titles sort by `sort_key`, in a column of the type `key`.',
    ).toEqual(byTitle);
    const advice = 'Ties sort by `position`, in the same direction, so that a minus reverses the whole order.';
    expect(await titles(courses, { sort: '-title' }), advice).toEqual(byTitle.toReversed());
    expect(await titles(courses, { sort: 'durationMinutes' }), advice).toEqual(added);
    expect(await titles(courses, { sort: '-durationMinutes' }), advice).toEqual(added.toReversed());
    expect(await titles(courses, { sort: '-createdAt' }), 'The order by age is that of `position`.').toEqual(
      added.toReversed(),
    );
  },

  async 'of two courses that are added at once with one title, one is refused'(courses) {
    const add = (title: string) => refusalOf(courses.add(aRequest({ title })));

    const outcomes = await Promise.all([add('Déjà vu'), add('DÉJÀ VU')]);
    const sameSlug = await Promise.all([add('C'), add('C++')]);

    const advice = 'Of two calls at once with one title, the second must throw a `DuplicateTitleError`.';
    expect(outcomes.sort(), advice).toEqual(['DuplicateTitleError', 'no error']);
    expect(sameSlug, 'These titles differ, and only their slugs collide. Each must get a slug of its own.').toEqual([
      'no error',
      'no error',
    ]);
  },
};
