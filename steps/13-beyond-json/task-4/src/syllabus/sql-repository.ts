import { isForeignKeyViolation } from '../database/errors.ts';
import type { Database } from '../database/schema.ts';
import type { SyllabusRepository } from './repository.ts';

/** The files are small, and in the database every instance sees them. Large ones would belong in object storage. */
export class SqlSyllabusRepository implements SyllabusRepository {
  private readonly db;

  constructor(db: Database) {
    this.db = db.withTables<{ syllabi: { course_id: string; bytes: Uint8Array } }>();
  }

  async find(courseId: string): Promise<Buffer | undefined> {
    const row = await this.db
      .selectFrom('syllabi')
      .select('bytes')
      .where('course_id', '=', courseId)
      .executeTakeFirst();
    return row && Buffer.from(row.bytes);
  }

  async save(courseId: string, bytes: Buffer): Promise<boolean> {
    try {
      await this.db
        .insertInto('syllabi')
        .values({ course_id: courseId, bytes })
        .onConflict((conflict) =>
          conflict.column('course_id').doUpdateSet(({ ref }) => ({ bytes: ref('excluded.bytes') })),
        )
        .execute();
      return true;
    } catch (error) {
      if (isForeignKeyViolation(error)) return false;
      throw error;
    }
  }

  async remove(courseId: string): Promise<void> {
    await this.db.deleteFrom('syllabi').where('course_id', '=', courseId).execute();
  }
}
