import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Course, pathsOf, type Task } from '../course/course.ts';
import { suppliedFiles } from '../course/supplied.ts';
import { readText } from '../files/text.ts';
import type { Tree } from '../files/tree.ts';
import { entryAt } from './apply.ts';
import { currentTask, type Progress } from './progress.ts';

/** Only the headers of the diff are read: replaying the series would slow every command down. */
function removedBy(course: Course, task: Task): string[] {
  const file = join(course.root, pathsOf(task).diff);
  const headers = existsSync(file) ? readText(file).matchAll(/^--- a\/(.+)\n\+\+\+ \/dev\/null$/gm) : [];
  return [...headers].flatMap(([, path]) => path ?? []);
}

/**
 * What `target` and the tasks before it supply, and the workspace lacks. A file that a solution deletes is left out from
 * that task on, even when an earlier task is checked again, because the learner has been told to delete it too.
 */
export function missingSupplies(course: Course, folder: string, progress: Progress, target: Task): Tree {
  const current = currentTask(course, progress);
  const reached = course.tasks.findLastIndex(
    (task) => task === target || task === current || progress.tasks[task.id]?.done,
  );
  const last = course.tasks.indexOf(target);

  const missing = new Map<string, string>();
  for (const [index, task] of course.tasks.slice(0, reached + 1).entries()) {
    for (const [path, text] of index <= last ? suppliedFiles(course, task) : []) {
      if (!entryAt(join(folder, path))) missing.set(path, text);
    }
    if (missing.size > 0) for (const path of removedBy(course, task)) missing.delete(path);
  }
  return missing;
}
