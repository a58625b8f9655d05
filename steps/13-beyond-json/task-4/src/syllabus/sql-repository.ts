import { isForeignKeyViolation } from '../database/errors.ts';
import type { Database } from '../database/schema.ts';
import type { FileCondition } from '../http/file-conditions.ts';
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

  async save(courseId: string, bytes: Buffer, condition?: FileCondition): Promise<boolean> {
    try {
      for (;;) {
        const current = condition && (await this.find(courseId));
        condition?.(current);

        const { numInsertedOrUpdatedRows } = await this.db
          .insertInto('syllabi')
          .values({ course_id: courseId, bytes })
          .onConflict((conflict) => {
            const replace = conflict.column('course_id').doUpdateSet(({ ref }) => ({ bytes: ref('excluded.bytes') }));
            if (!condition) return replace;
            return current ? replace.where('syllabi.bytes', '=', current) : conflict.column('course_id').doNothing();
          })
          .executeTakeFirstOrThrow();
        // With no row, another writer has come first, and the condition has to see that writer's file.
        if (numInsertedOrUpdatedRows !== 0n) return true;
      }
    } catch (error) {
      if (isForeignKeyViolation(error)) return false;
      throw error;
    }
  }

  async remove(courseId: string): Promise<void> {
    await this.db.deleteFrom('syllabi').where('course_id', '=', courseId).execute();
  }
}
