// Whether the files in solution/ are there. They may have been deleted, or left out of a copy that was handed on.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { LabError } from '../system/errors.ts';
import { type Course, pathsOf, type Task } from './course.ts';

const MOST_NAMED = 3;

/** Which of a task's paths to read: the reference's diff, or the second solution's. */
export type DiffKind = 'diff' | 'second';

/** The diffs that are absent, of those that make the service after `last`. An empty file is no solution. */
export function absentDiffs({ root, tasks }: Course, last = tasks.at(-1), kind: DiffKind = 'diff'): string[] {
  return tasks
    .slice(0, last ? tasks.indexOf(last) + 1 : 0)
    .map((task) => pathsOf(task)[kind])
    .filter((path) => !statSync(join(root, path), { throwIfNoEntry: false })?.size);
}

/** Some checks import rules from solution/complete. These are the absent files among them and their own imports. */
export function absentImports(root: string, tasks: Task[]): string[] {
  const absent: string[] = [];
  // A set's loop also visits what is added on the way.
  const paths = new Set(tasks.map((task) => pathsOf(task).check));
  for (const path of paths) {
    if (!existsSync(join(root, path))) {
      if (path.startsWith('solution/')) absent.push(path);
      continue;
    }
    const imports = readFileSync(join(root, path), 'utf8').matchAll(/^import (?!type )[^;]*?'(\.[^']+)';/gm);
    for (const [, name = ''] of imports) {
      const imported = posix.join(posix.dirname(path), name);
      if (imported.startsWith('solution/')) paths.add(imported);
    }
  }
  return absent;
}

/** Every absent file that some command would need. */
export function absentSolutions(course: Course): string[] {
  const services = ['solution/core/package.json', 'solution/complete/package.json'];
  return [
    ...absentDiffs(course),
    ...absentImports(course.root, course.tasks),
    ...services.filter((path) => !existsSync(join(course.root, path))),
  ];
}

/** What is absent and how to get it back, if anything is. A folder that is absent as a whole is named once. */
export function describeAbsent(root: string, paths: string[]): string | undefined {
  if (paths.length === 0) return undefined;
  const topmost = (path: string): string =>
    existsSync(join(root, posix.dirname(path))) ? path : topmost(posix.dirname(path));
  const absent = [...new Set(paths.map(topmost))];
  const more = absent.length > MOST_NAMED ? ` and ${absent.length - MOST_NAMED} more` : '';
  const fix = existsSync(join(root, '.git'))
    ? `run "git restore ${more ? 'solution' : absent.join(' ')}" in that folder. If git does not have them either, ask whoever gave you the lab`
    : 'download or install the lab again in another folder, and copy its solution folder into this one';
  return `The solutions are absent: ${root} is missing ${absent.slice(0, MOST_NAMED).join(', ')}${more}.\nTo get them back, ${fix}.`;
}

export function refuseIfAbsent(root: string, paths: string[]): void {
  const message = describeAbsent(root, paths);
  if (message) throw new LabError(message);
}

/** Refuses unless the service after `last` can be made. */
export function requireSolution(course: Course, last: Task | undefined): void {
  if (last) refuseIfAbsent(course.root, absentDiffs(course, last));
}

/** Without this refusal, a check that cannot load its rules would be blamed on the learner's code. */
export function requireChecks(root: string, tasks: Task[]): void {
  refuseIfAbsent(root, absentImports(root, tasks));
}
