import { randomUUID } from 'node:crypto';
import { isForeignKeyViolation } from '../database/errors.ts';
import type { Database } from '../database/schema.ts';
import type { Lesson, LessonRequest } from './model.ts';
import type { LessonRepository } from './repository.ts';

const COLUMNS = ['id', 'title', 'duration_minutes as durationMinutes'] as const;

export class SqlLessonRepository implements LessonRepository {
  constructor(private readonly db: Database) {}

  list(courseId: string): Promise<Lesson[]> {
    return this.db
      .selectFrom('lessons')
      .select(COLUMNS)
      .where('course_id', '=', courseId)
      .orderBy('position')
      .execute();
  }

  find(courseId: string, id: string): Promise<Lesson | undefined> {
    return this.db
      .selectFrom('lessons')
      .select(COLUMNS)
      .where('course_id', '=', courseId)
      .where('id', '=', id)
      .executeTakeFirst();
  }

  async add(courseId: string, { title, durationMinutes }: LessonRequest): Promise<Lesson | undefined> {
    try {
      return await this.db
        .insertInto('lessons')
        .values({ id: randomUUID(), course_id: courseId, title, duration_minutes: durationMinutes })
        .returning(COLUMNS)
        .executeTakeFirstOrThrow();
    } catch (error) {
      if (isForeignKeyViolation(error)) return undefined;
      throw error;
    }
  }

  async removeAll(courseId: string): Promise<void> {
    await this.db.deleteFrom('lessons').where('course_id', '=', courseId).execute();
  }
}
