import { join } from 'node:path';
import { readTree, type Tree } from '../files/tree.ts';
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
