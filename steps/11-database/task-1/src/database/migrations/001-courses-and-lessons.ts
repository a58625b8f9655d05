import type { Kysely } from 'kysely';
import { columnTypes } from '../columns.ts';

export async function up(db: Kysely<unknown>): Promise<void> {
  const { counter, key } = columnTypes(db);

  await db.schema
    .createTable('courses')
    .addColumn('position', counter)
    .addColumn('id', key, (column) => column.notNull().unique())
    .addColumn('slug', key, (column) => column.notNull().unique())
    .addColumn('title', 'text', (column) => column.notNull())
    .addColumn('description', 'text', (column) => column.notNull())
    .addColumn('level', 'text', (column) => column.notNull())
    .addColumn('duration_minutes', 'integer', (column) => column.notNull())
    .addColumn('status', 'text', (column) => column.notNull())
    .addColumn('publish_at', key)
    .addColumn('created_at', key, (column) => column.notNull())
    .addColumn('updated_at', key, (column) => column.notNull())
    .addColumn('internal_notes', 'text', (column) => column.notNull())
    .addColumn('version', 'integer', (column) => column.notNull().defaultTo(1))
    .execute();
  await db.schema.createIndex('courses_due').on('courses').columns(['status', 'publish_at']).execute();

  await db.schema
    .createTable('lessons')
    .addColumn('position', counter)
    .addColumn('id', key, (column) => column.notNull().unique())
    .addColumn('course_id', key, (column) => column.notNull().references('courses.id').onDelete('cascade'))
    .addColumn('title', 'text', (column) => column.notNull())
    .addColumn('duration_minutes', 'integer', (column) => column.notNull())
    .execute();
  await db.schema.createIndex('lessons_by_course').on('lessons').columns(['course_id', 'position']).execute();
}
