import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeTree } from '../files/tree.ts';
import { remove } from '../launch/disk.cjs';
import { withLock } from '../launch/lock.cjs';
import type { Course } from './course.ts';

/** Writes the whole service after each task to solution/after/, unless this build of the lab has done so. */
export async function ensureAfterFolders(course: Course, build: string): Promise<void> {
  const folder = join(course.root, 'solution', 'after');
  const stamp = join(folder, '.build');
  const isFresh = () => existsSync(stamp) && readFileSync(stamp, 'utf8') === build;
  if (isFresh()) return;

  const series = new (await import('./series.ts')).Series(course);
  withLock(join(course.root, '.cache', 'after-lock'), 60_000, () => {
    if (isFresh()) return;
    remove(folder);
    for (const task of course.tasks) writeTree(join(folder, task.id), series.after(task));
    writeFileSync(stamp, build);
  });
}
