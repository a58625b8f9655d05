import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readTree, type Tree, walk } from '../files/tree.ts';
import { type Course, pathsOf, starterFolder, type Task } from './course.ts';

/** npm drops files named .gitignore from a package, so the starter keeps its own under this name. */
const PACKED_GITIGNORE = '_gitignore';

function rename(tree: Tree, from: string, to: string): Tree {
  return new Map([...tree].map(([path, text]) => [path === from ? to : path, text]));
}

export function starterFiles(course: Course): Tree {
  return rename(readTree(starterFolder(course)), PACKED_GITIGNORE, '.gitignore');
}

export function asStoredStarter(tree: Tree): Tree {
  return rename(tree, '.gitignore', PACKED_GITIGNORE);
}

/** The new files that a task hands to the learner. */
export function suppliedFiles(course: Course, task: Task): Tree {
  return readTree(join(course.root, pathsOf(task).supplied));
}

/** The starter, and the files that these tasks supply, with no solution in any of them. */
export function givenFiles(course: Course, tasks = course.tasks): Tree {
  return new Map([...starterFiles(course), ...tasks.flatMap((task) => [...suppliedFiles(course, task)])]);
}

/** The paths of a task's supplied files. They are quicker to find than the files are to read. */
export function suppliedPaths(course: Course, task: Task): string[] {
  const folder = join(course.root, pathsOf(task).supplied);
  return existsSync(folder) ? [...walk(folder)].map(([path]) => path) : [];
}
