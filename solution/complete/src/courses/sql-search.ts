import { sql } from 'kysely';
import type { Database } from '../database/schema.ts';
import type { Page } from '../http/paging.ts';
import type { Course } from './model.ts';
import type { CourseQuery } from './query.ts';
import { toCourse } from './rows.ts';
import { searchKey } from './search-key.ts';

/** PostgreSQL refuses to compare an integer column with a number that it could not hold. */
const LARGEST_INTEGER = 2 ** 31 - 1;

export async function searchInSql(
  db: Database,
  { search, level, maxDuration, sort, page, pageSize }: CourseQuery,
): Promise<Page<Course>> {
  let matching = db.selectFrom('courses');
  if (search !== undefined) {
    const pattern = `%${searchKey(search).replace(/[%_!]/g, '!$&')}%`;
    matching = matching.where(sql<boolean>`search_text like ${pattern} escape '!'`);
  }
  if (level !== undefined) matching = matching.where('level', 'in', [...new Set(level)]);
  if (maxDuration !== undefined)
    matching = matching.where('duration_minutes', '<=', Math.min(maxDuration, LARGEST_INTEGER));

  const direction = sort.startsWith('-') ? 'desc' : 'asc';
  let sorted = matching.selectAll();
  if (sort.endsWith('title')) sorted = sorted.orderBy('sort_key', direction);
  if (sort.endsWith('durationMinutes')) sorted = sorted.orderBy('duration_minutes', direction);

  const rows = await sorted
    .orderBy('position', direction)
    .limit(pageSize)
    .offset((page - 1) * pageSize)
    .execute();
  const { count } = await matching.select(db.fn.countAll().as('count')).executeTakeFirstOrThrow();
  return { items: rows.map(toCourse), totalCount: Number(count) };
}
