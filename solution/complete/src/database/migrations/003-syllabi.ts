import type { Kysely } from 'kysely';
import { columnTypes } from '../columns.ts';

export async function up(db: Kysely<unknown>): Promise<void> {
  const { key, bytes } = columnTypes(db);
  await db.schema
    .createTable('syllabi')
    .addColumn('course_id', key, (column) => column.primaryKey().references('courses.id').onDelete('cascade'))
    .addColumn('bytes', bytes, (column) => column.notNull())
    .execute();
}
