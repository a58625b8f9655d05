import { existsSync, lstatSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Course, Task } from '../course/course.ts';
import { starterFiles } from '../course/supplied.ts';
import { type Tree, writeTree } from '../files/tree.ts';
import { writeJson } from '../files/write.ts';
import { remove, rename } from '../launch/disk.cjs';
import { withLock } from '../launch/lock.cjs';
import { LabError } from '../system/errors.ts';
import { applySnapshot, requireRoom } from './apply.ts';
import { Backups } from './backups.ts';
import { surveyCode } from './fingerprint.ts';
import { isEmpty, isReference, isWorkspace } from './locate.ts';
import { linkModules } from './modules.ts';
import {
  currentTask,
  noProgress,
  type Progress,
  progressSchema,
  type Standing,
  standingOf,
  withTask,
} from './progress.ts';
import { takeSnapshot } from './snapshot.ts';
import { readStored } from './stored.ts';
import { missingSupplies, withFiles } from './supply.ts';
import { recordStarter } from './updates/given.ts';
import { keepUpToDate, type Update } from './updates/update.ts';

/** Something that the lab did to a workspace on the way, and that the learner should hear of. */
export type Notice =
  | { kind: 'created' }
  | { kind: 'supplied'; task: Task; files: string[] }
  | ({ kind: 'updated' } & Update)
  | { kind: 'not-updated'; reason: string }
  | { kind: 'git-offer' }
  | { kind: 'cloned' }
  | { kind: 'progress-damaged'; keptAs: string }
  | { kind: 'interrupted'; command: string; backup: number }
  | { kind: 'not-supplied'; task: Task; reason: string }
  | { kind: 'not-backed-up'; reason: string };

/** A learner's service, and what the lab remembers about it in `.lab/`. */
export class Workspace {
  readonly backups: Backups;
  /** One of the lab's own solutions. It can be checked and served, and nothing is written to it. */
  readonly isReference: boolean;
  /** Called under the lock, whenever progress has been written. */
  afterUpdate = (): void => {};
  /** All that the learner has been told since the workspace was opened. */
  readonly notices: Notice[] = [];
  private holdsLock = false;

  private constructor(
    readonly course: Course,
    readonly folder: string,
    private readonly onNotice: (notice: Notice) => void,
  ) {
    this.backups = new Backups(folder);
    this.isReference = isReference(course.root, folder);
  }

  /** A missing or empty folder is made from the starter. */
  static open(course: Course, folder: string, notify: (notice: Notice) => void): Workspace {
    // In this order, a workspace that another command is making right now is seen as one or the other.
    const empty = isEmpty(folder);
    if (!isWorkspace(folder) && (!empty || isReference(course.root, folder))) {
      throw new LabError(
        `${folder} is neither empty nor a workspace, so the lab leaves it alone. Choose another with --workspace.`,
      );
    }
    mkdirSync(folder, { recursive: true });
    const workspace = new Workspace(course, realpathSync.native(folder), notify);
    if (workspace.isReference) return workspace;

    const isClone = !empty && !existsSync(workspace.own('')) && existsSync(join(folder, '.git'));
    for (const own of ['', 'backups', 'lock'].map((name) => workspace.own(name))) {
      if (lstatSync(own, { throwIfNoEntry: false })?.isDirectory() === false) {
        throw new LabError(`${own} must be a plain folder, not a link or a file. Move it away, and run this again.`);
      }
    }
    if (empty || !existsSync(workspace.own('.gitignore')) || existsSync(workspace.own('creating'))) workspace.create();
    linkModules(course.root, workspace.folder);
    if (isClone) workspace.notify({ kind: 'cloned' });

    // Under the lock, a change that is still pending cannot be one that is still running.
    const pending = workspace.backups.history().pending && workspace.locked(() => workspace.backups.history().pending);
    if (pending) workspace.notify({ kind: 'interrupted', ...pending });
    return workspace;
  }

  notify(notice: Notice): void {
    this.notices.push(notice);
    this.onNotice(notice);
  }

  /** The path of one of the lab's own files. */
  own(name: string): string {
    return join(this.folder, '.lab', name);
  }

  /** Runs `work` while no other command can change this workspace. */
  locked<T>(work: () => T): T {
    if (this.holdsLock) return work();
    return withLock(this.own('lock'), 120_000, () => {
      this.holdsLock = true;
      try {
        return work();
      } finally {
        this.holdsLock = false;
      }
    });
  }

  progress(): Progress {
    const file = this.own('progress.json');
    const stored = readStored(file, progressSchema);
    if (stored === 'missing') return noProgress();
    if (stored !== 'damaged') return stored;
    if (!this.holdsLock) return this.locked(() => this.progress());

    const keptAs = `progress.damaged-${Date.now()}.json`;
    rename(file, this.own(keptAs));
    this.notify({ kind: 'progress-damaged', keptAs });
    return noProgress();
  }

  update(change: (progress: Progress) => Progress): void {
    if (this.isReference) return;
    this.locked(() => {
      writeJson(this.own('progress.json'), change(this.progress()));
      this.afterUpdate();
    });
  }

  currentTask(): Task | undefined {
    return currentTask(this.course, this.progress());
  }

  /** Counts the task as done, so that the learner can go on without it. */
  skip({ id }: Task): void {
    this.update((progress) => withTask(progress, id, { done: progress.tasks[id]?.done ?? 'skipped' }));
  }

  /** Counts one more of a task's hints as shown, if there is one left. Gives the number that had been shown before. */
  revealHint(task: Task): number {
    const before = this.hintsShown(task);
    if (before < task.hints.length) this.update((progress) => withTask(progress, task.id, { hintsShown: before + 1 }));
    return before;
  }

  hintsShown(task: Task): number {
    return Math.min(task.hints.length, this.progress().tasks[task.id]?.hintsShown ?? 0);
  }

  /** Where each task stands with the code as it is now. */
  standings(): (task: Task) => Standing {
    const [progress, { code, isComplete }] = [this.progress(), surveyCode(this.folder)];
    return (task) => standingOf(progress, task, isComplete ? code : undefined);
  }

  /**
   * Updates the files that the lab has changed, and adds those supplied up to the current task. If that task has only just
   * become current, keeps this state for `reset`.
   */
  beginCurrentTask(): void {
    keepUpToDate(this);
    const task = this.currentTask();
    if (this.isReference || !task) return;
    const isNew = () => this.progress().tasks[task.id]?.start === undefined;
    if (this.missingFiles(task).size === 0 && !isNew()) return;

    // Neither failure may stop the command, which could be the very one that mends the workspace.
    const attempt = (work: () => void, notice: (reason: string) => Notice) => {
      try {
        work();
      } catch (error) {
        if (!(error instanceof LabError)) throw error;
        this.notify(notice(error.message));
      }
    };
    const keepStart = () => {
      const about = { kind: 'start', subject: task.id, progress: this.progress() } as const;
      const start = this.backups.add(takeSnapshot(this.folder), about);
      this.update((progress) => withTask(progress, task.id, { start }));
    };
    this.locked(() => {
      attempt(
        () => this.supply(task),
        (reason) => ({ kind: 'not-supplied', task, reason }),
      );
      if (isNew()) attempt(keepStart, (reason) => ({ kind: 'not-backed-up', reason }));
    });
  }

  /** Adds what is missing of the files that a task, and the tasks before it, supply. It never overwrites. */
  supply(task: Task): void {
    if (this.isReference || this.missingFiles(task).size === 0) return;
    this.locked(() => {
      const missing = this.missingFiles(task);
      if (missing.size === 0) return;
      const present = takeSnapshot(this.folder);
      const wanted = withFiles(present, missing);
      requireRoom(this.folder, present, wanted);
      this.backups.add(present, { kind: 'supply', subject: task.id, progress: this.progress() });
      applySnapshot(this.folder, present, wanted);
      this.notify({ kind: 'supplied', task, files: [...missing.keys()] });
      // This puts the new files on record as the lab's, before the learner can edit one.
      keepUpToDate(this);
    });
  }

  private missingFiles(task: Task): Tree {
    return missingSupplies(this.course, this.folder, this.progress(), task);
  }

  /** The marker lets the next command finish the job if this one is killed. */
  private create(): void {
    this.locked(() => {
      const marker = this.own('creating');
      if (isEmpty(this.folder)) writeFileSync(marker, '');
      writeFileSync(this.own('.gitignore'), '*\n');
      if (!existsSync(marker)) return;

      const isUnwritten = (path: string) => !lstatSync(join(this.folder, path), { throwIfNoEntry: false })?.size;
      writeTree(this.folder, new Map([...starterFiles(this.course)].filter(([path]) => isUnwritten(path))));
      // Backups of an earlier life of this folder stay, but its progress no longer describes the code.
      remove(this.own('progress.json'));
      recordStarter(this);
      remove(marker);
      this.notify({ kind: 'created' });
    });
  }
}
