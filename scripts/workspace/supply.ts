import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Course, pathsOf, type Task } from '../course/course.ts';
import { suppliedFiles, suppliedPaths } from '../course/supplied.ts';
import { readText } from '../files/text.ts';
import type { Tree } from '../files/tree.ts';
import { entryAt } from './apply.ts';
import { currentTask, type Progress } from './progress.ts';
import { type Snapshot, snapshotOf } from './snapshot.ts';

/** Only the headers of the diff are read: replaying the series would slow every command down. */
function removedBy(course: Course, task: Task): string[] {
  const file = join(course.root, pathsOf(task).diff);
  const headers = existsSync(file) ? readText(file).matchAll(/^--- a\/(.+)\n\+\+\+ \/dev\/null$/gm) : [];
  return [...headers].flatMap(([, path]) => path ?? []);
}

/**
 * What `target` and the tasks before it supply, and the workspace lacks, along with what it lacks of `starter`. A file that
 * a solution deletes is left out from that task on, even when an earlier task is checked again, because the learner has
 * been told to delete it too.
 */
export function missingSupplies(
  course: Course,
  folder: string,
  progress: Progress,
  target: Task | undefined,
  starter: Tree = new Map(),
): Tree {
  const current = currentTask(course, progress);
  const reached = course.tasks.findLastIndex(
    (task) => task === target || task === current || progress.tasks[task.id]?.done,
  );
  const last = target ? course.tasks.indexOf(target) : -1;
  const isMissing = (path: string) => !entryAt(join(folder, path));

  const missing = new Map([...starter].filter(([path]) => isMissing(path)));
  for (const [index, task] of course.tasks.slice(0, reached + 1).entries()) {
    if (index <= last && suppliedPaths(course, task).some(isMissing)) {
      for (const [path, text] of suppliedFiles(course, task)) if (isMissing(path)) missing.set(path, text);
    }
    if (missing.size > 0) for (const path of removedBy(course, task)) missing.delete(path);
  }
  return missing;
}

/** A workspace with these files added or replaced, which are written in this order. A replaced file keeps its mode. */
export function withFiles(present: Snapshot, tree: Tree): Snapshot {
  const { files, folders } = snapshotOf(tree);
  const written = [...files].map(
    ([path, { bytes }]) => [path, { bytes, mode: present.files.get(path)?.mode }] as const,
  );
  return {
    files: new Map([...[...present.files].filter(([path]) => !tree.has(path)), ...written]),
    links: present.links,
    folders: new Set([...present.folders, ...folders]),
  };
}
