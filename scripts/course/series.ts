import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { applyPatch, createTwoFilesPatch, FILE_HEADERS_ONLY, parsePatch } from 'diff';
import { readText } from '../files/text.ts';
import { changedPaths, type Tree } from '../files/tree.ts';
import { LabError } from '../system/errors.ts';
import { type Course, partsOf, pathsOf, type Task } from './course.ts';
import { starterFiles, suppliedFiles } from './supplied.ts';

const NO_FILE = '/dev/null';

export function diffTrees(before: Tree, after: Tree): string {
  return changedPaths(before, after)
    .map((path) => {
      const [from, to] = [before.has(path) ? `a/${path}` : NO_FILE, after.has(path) ? `b/${path}` : NO_FILE];
      const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
      return createTwoFilesPatch(
        from,
        to,
        before.get(path) ?? '',
        after.get(path) ?? '',
        undefined,
        undefined,
        options,
      );
    })
    .join('');
}

/** `name` is for error messages. */
export function applyDiff(before: Tree, diff: string, name: string): Tree {
  const after = new Map(before);
  for (const patch of diff.trim() === '' ? [] : parsePatch(diff)) {
    const removed = patch.newFileName === NO_FILE;
    const path = (removed ? patch.oldFileName : patch.newFileName)?.slice(2);
    const text = path && applyPatch(before.get(path) ?? '', patch);
    if (!path || typeof text !== 'string') {
      throw new LabError(`${name} does not apply to ${path ?? 'any file'}. Restore it, and the starter, from git.`);
    }
    if (removed) after.delete(path);
    else after.set(path, text);
  }
  return after;
}

/** The reference service at every point of the course: the starter, plus the supplied files and diffs so far. */
export class Series {
  readonly starter: Tree;
  private readonly states = new Map<Task, { before: Tree; after: Tree }>();

  constructor(private readonly course: Course) {
    this.starter = starterFiles(course);
    let state = this.starter;
    for (const task of course.tasks) {
      const { diff } = pathsOf(task);
      const file = join(course.root, diff);
      const before = new Map([...state, ...suppliedFiles(course, task)]);
      state = existsSync(file) ? applyDiff(before, readText(file), diff) : before;
      this.states.set(task, { before, after: state });
    }
  }

  /** Already holds the task's supplied files. */
  before(task: Task): Tree {
    return this.states.get(task)?.before ?? this.starter;
  }

  after(task: Task | undefined): Tree {
    return (task && this.states.get(task)?.after) ?? this.starter;
  }

  /** The whole services that git keeps ready to run, by folder. */
  snapshots(): Map<string, Tree> {
    return new Map([
      ['solution/core', this.after(partsOf(this.course)[0]?.tasks.at(-1))],
      ['solution/complete', this.after(this.course.tasks.at(-1))],
    ]);
  }
}
