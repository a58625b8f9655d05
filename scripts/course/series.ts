import { join } from 'node:path';
import { applyPatch, createTwoFilesPatch, FILE_HEADERS_ONLY, parsePatch } from 'diff';
import { readText } from '../files/text.ts';
import { changedPaths, type Tree } from '../files/tree.ts';
import { LabError } from '../system/errors.ts';
import { type Course, partsOf, pathsOf, type Task, tasksBefore } from './course.ts';
import { absentDiffs, type DiffKind, refuseIfAbsent } from './solutions.ts';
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

/**
 * The reference service at every point of the course: the starter, plus the supplied files and diffs so far. A diff is read
 * when it is first needed, so one that is absent stops only what comes after it.
 */
export class Series {
  readonly starter: Tree;
  private readonly states = new Map<Task, Tree>();

  /** `unwritten` has the paths of diffs that an author has yet to write. Their tasks change nothing. */
  constructor(
    private readonly course: Course,
    private readonly unwritten: string[] = [],
    private readonly kind: DiffKind = 'diff',
  ) {
    this.starter = starterFiles(course);
  }

  /** Already holds the task's supplied files. */
  before(task: Task): Tree {
    const previous = tasksBefore(this.course, task).at(-1);
    return new Map([...this.after(previous), ...suppliedFiles(this.course, task)]);
  }

  after(task: Task | undefined): Tree {
    if (!task) return this.starter;
    const known = this.states.get(task);
    if (known) return known;

    const { course, unwritten } = this;
    const absent = absentDiffs(course, task, this.kind).filter((path) => !unwritten.includes(path));
    refuseIfAbsent(course.root, absent);
    let state = this.starter;
    for (const each of [...tasksBefore(course, task), task]) {
      state = this.states.get(each) ?? this.solve(each);
      this.states.set(each, state);
    }
    return state;
  }

  /** The whole services that git keeps ready to run, by folder. */
  snapshots(): Map<string, Tree> {
    return new Map([
      ['solution/core', this.after(partsOf(this.course)[0]?.tasks.at(-1))],
      ['solution/complete', this.after(this.course.tasks.at(-1))],
    ]);
  }

  private solve(task: Task): Tree {
    const diff = pathsOf(task)[this.kind];
    const text = this.unwritten.includes(diff) ? '' : readText(join(this.course.root, diff));
    return applyDiff(this.before(task), text, diff);
  }
}
