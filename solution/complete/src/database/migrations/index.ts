import type { Migration } from 'kysely';
import * as coursesAndLessons from './001-courses-and-lessons.ts';
import * as searchKeys from './002-search-keys.ts';
import * as syllabi from './003-syllabi.ts';

/** They run in the order of their names. One that has run anywhere is never changed: add another. */
export const migrations: Record<string, Migration> = {
  '001-courses-and-lessons': coursesAndLessons,
  '002-search-keys': searchKeys,
  '003-syllabi': syllabi,
};
