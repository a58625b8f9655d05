import type { FileCondition } from '../http/file-conditions.ts';

/** At most one file for each course. */
export interface SyllabusRepository {
  find(courseId: string): Promise<Buffer | undefined>;
  /**
   * Replaces any earlier file. False if the store finds that the course has just been deleted.
   * `condition` sees the very file that would be replaced. If it throws, nothing is stored.
   */
  save(courseId: string, bytes: Buffer, condition?: FileCondition): Promise<boolean>;
  remove(courseId: string): Promise<void>;
}

export class InMemorySyllabusRepository implements SyllabusRepository {
  private readonly files = new Map<string, Buffer>();

  async find(courseId: string): Promise<Buffer | undefined> {
    return this.files.get(courseId);
  }

  async save(courseId: string, bytes: Buffer, condition?: FileCondition): Promise<boolean> {
    condition?.(this.files.get(courseId));
    this.files.set(courseId, bytes);
    return true;
  }

  async remove(courseId: string): Promise<void> {
    this.files.delete(courseId);
  }
}
