import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { sql, type Updateable } from 'kysely';
import { isUniqueViolation } from '../database/errors.ts';
import type { CoursesTable, Database } from '../database/schema.ts';
import type { Page } from '../http/paging.ts';
import { DuplicateTitleError } from './errors.ts';
import type { Status } from './life-cycle.ts';
import type { Course, CourseRequest } from './model.ts';
import type { CourseQuery } from './query.ts';
import type { CourseRepository } from './repository.ts';
import { toColumns, toCourse } from './rows.ts';
import { slugOf } from './slug.ts';
import { searchInSql } from './sql-search.ts';

/** In `and({ id, version })`, Kysely leaves out a version that is `undefined`. */
export class SqlCourseRepository implements CourseRepository {
  constructor(private readonly db: Database) {}

  async list(): Promise<Course[]> {
    const rows = await this.db.selectFrom('courses').selectAll().orderBy('position').execute();
    return rows.map(toCourse);
  }

  async *batches(size: number): AsyncIterable<Course[]> {
    // An offset would get slower with each batch, and skip a course whenever an earlier one is deleted.
    for (let after = 0; ; ) {
      const rows = await this.db
        .selectFrom('courses')
        .selectAll()
        .where('position', '>', after)
        .orderBy('position')
        .limit(size)
        .execute();
      const last = rows.at(-1);
      if (!last) return;
      after = last.position;
      yield rows.map(toCourse);
      // SQLite answers without waiting, so other requests would never get a turn.
      await setImmediate();
    }
  }

  async find(id: string): Promise<Course | undefined> {
    const row = await this.db.selectFrom('courses').selectAll().where('id', '=', id).executeTakeFirst();
    return row && toCourse(row);
  }

  async findBySlug(slug: string): Promise<Course | undefined> {
    const row = await this.db.selectFrom('courses').selectAll().where('slug', '=', slug).executeTakeFirst();
    return row && toCourse(row);
  }

  search(query: CourseQuery): Promise<Page<Course>> {
    return searchInSql(this.db, query);
  }

  async add(request: CourseRequest): Promise<Course> {
    const id = randomUUID();
    const now = new Date().toISOString();
    const wanted = slugOf(request.title);

    for (const slug of [wanted, `${wanted}-${id.slice(0, 8)}`]) {
      const row = await this.db
        .insertInto('courses')
        .values({
          ...toColumns(request),
          id,
          slug,
          status: 'draft',
          created_at: now,
          updated_at: now,
          internal_notes: 'Not reviewed',
        })
        .onConflict((conflict) => conflict.column('slug').doNothing())
        .returningAll()
        .executeTakeFirst()
        .catch(asDuplicate(request));
      if (row) return toCourse(row);
    }
    throw new Error(`No slug is free for the course ${id}.`);
  }

  async replace(id: string, request: CourseRequest, version?: number): Promise<Course | undefined> {
    const row = await this.update(toColumns(request))
      .where(({ and }) => and({ id, version }))
      .executeTakeFirst()
      .catch(asDuplicate(request));
    return row && toCourse(row);
  }

  async setStatus(id: string, from: Status, to: Status, version?: number): Promise<Course | undefined> {
    const row = await this.update({ status: to })
      .where(({ and }) => and({ id, status: from, version }))
      .executeTakeFirst();
    return row && toCourse(row);
  }

  async publishDue(now: Date): Promise<Course[]> {
    const rows = await this.update({ status: 'published' })
      .where('status', '=', 'draft')
      .where('publish_at', '<=', now.toISOString())
      .execute();
    return rows.map(toCourse);
  }

  async remove(id: string, version?: number): Promise<boolean> {
    const { numDeletedRows } = await this.db
      .deleteFrom('courses')
      .where(({ and }) => and({ id, version }))
      .executeTakeFirstOrThrow();
    return numDeletedRows > 0n;
  }

  /** The caller adds the `where`. */
  private update(columns: Updateable<CoursesTable>) {
    return this.db
      .updateTable('courses')
      .set({ ...columns, version: sql`version + 1`, updated_at: new Date().toISOString() })
      .returningAll();
  }
}

/** Looking first would leave a gap for another writer. Only the index can tell for certain. */
function asDuplicate({ title }: CourseRequest): (error: unknown) => never {
  return (error) => {
    throw isUniqueViolation(error) ? new DuplicateTitleError(title) : error;
  };
}
