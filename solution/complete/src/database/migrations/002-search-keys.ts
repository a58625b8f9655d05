import { type Kysely, sql } from 'kysely';
import { keysOf } from '../../courses/keys.ts';
import { columnTypes } from '../columns.ts';

export async function up(db: Kysely<unknown>): Promise<void> {
  for (const name of ['title_key', 'sort_key', 'search_text']) {
    await db.schema
      .alterTable('courses')
      .addColumn(name, columnTypes(db).key, (column) => column.notNull().defaultTo(''))
      .execute();
  }

  const { rows } = await sql<{
    id: string;
    title: string;
    description: string;
  }>`select id, title, description from courses`.execute(db);
  const taken = new Set<string>();
  for (const row of rows) {
    const { title_key, sort_key, search_text } = keysOf(row);
    // Until now, two requests at once could store one title twice. Both courses stay.
    const unique = taken.has(title_key) ? `${title_key} ${row.id}` : title_key;
    taken.add(unique);
    await sql`update courses set title_key = ${unique}, sort_key = ${sort_key}, search_text = ${search_text} where id = ${row.id}`.execute(
      db,
    );
  }

  await db.schema.createIndex('courses_title').on('courses').column('title_key').unique().execute();
  await db.schema.createIndex('courses_by_title').on('courses').columns(['sort_key', 'position']).execute();
  await db.schema.createIndex('courses_by_duration').on('courses').columns(['duration_minutes', 'position']).execute();
}
