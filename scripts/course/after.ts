import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeTree } from '../files/tree.ts';
import { remove } from '../launch/disk.cjs';
import { withLock } from '../launch/lock.cjs';
import { isSystemError, LabError } from '../system/errors.ts';
import type { Course } from './course.ts';
import { absentDiffs } from './solutions.ts';

/**
 * Writes the whole service after each task to solution/after/, unless this build of the lab has done so. The folders are
 * only there to be read by people, so no command fails because they cannot be written.
 */
export async function ensureAfterFolders(course: Course, build: string): Promise<void> {
  const folder = join(course.root, 'solution', 'after');
  const stamp = join(folder, '.build');
  const isFresh = () => existsSync(stamp) && readFileSync(stamp, 'utf8') === build;
  if (isFresh() || absentDiffs(course).length > 0) return;

  const series = new (await import('./series.ts')).Series(course);
  try {
    const services = course.tasks.map((task) => [task.id, series.after(task)] as const);
    withLock(join(course.root, '.cache', 'after-lock'), 60_000, () => {
      if (isFresh()) return;
      remove(folder);
      for (const [id, service] of services) writeTree(join(folder, id), service);
      writeFileSync(stamp, build);
    });
  } catch (error) {
    if (!(error instanceof LabError || isSystemError(error))) throw error;
  }
}
