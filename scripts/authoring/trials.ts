import type { Task } from '../course/course.ts';
import type { Checker, CheckRequest } from '../engine/checker.ts';
import type { TaskResult } from '../engine/result.ts';
import { changedPaths, replaceTree, type Tree, writeTree } from '../files/tree.ts';

/** Checks one service after another in the same folder, so that only the files that differ are compiled again. */
export class Trials {
  runs = 0;
  private inFolder: Tree = new Map();

  /** The content of `folder` may be replaced, and imports resolve in it. */
  constructor(
    private readonly checker: Checker,
    readonly folder: string,
    private readonly command: CheckRequest['command'],
  ) {}

  /** Makes the folder hold this service. */
  lay(service: Tree): void {
    const changed = changedPaths(this.inFolder, service);
    if (changed.some((path) => !service.has(path))) replaceTree(this.folder, service);
    else writeTree(this.folder, new Map([...service].filter(([path]) => changed.includes(path))));
    this.inFolder = service;
  }

  check(task: Task, service: Tree, seed: number, more: Pick<CheckRequest, 'stopAtFailure'> = {}): Promise<TaskResult> {
    this.lay(service);
    this.runs++;
    const { folder: workspace, command } = this;
    return this.checker.check(task, { workspace, seed, command, upcoming: 1, series: this, ...more });
  }
}
