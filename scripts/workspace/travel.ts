// goto, reset and undo: the changes that replace a learner's files.

import { join } from 'node:path';
import type { Task } from '../course/course.ts';
import { HalfChanged } from '../files/changes.ts';
import type { Tree } from '../files/tree.ts';
import { isSystemError, LabError } from '../system/errors.ts';
import { applySnapshot, entryAt, requireRoom } from './apply.ts';
import type { Backup, Backups } from './backups.ts';
import { requireNoLabIn } from './locate.ts';
import { type Progress, withHintsOf, withJump, withTask } from './progress.ts';
import { onlyIn, type Snapshot, snapshotOf, takeSnapshot } from './snapshot.ts';
import type { Workspace } from './workspace.ts';

interface Change {
  kind: 'goto' | 'reset' | 'undo';
  subject: string;
  files: Snapshot;
  progress(present: Progress): Progress;
  /** The backup that this change goes back through. */
  undoes?: number;
}

export interface Outcome {
  /** The backup that holds the workspace as it was before. */
  backup: number;
  /** The files that the workspace no longer has. */
  removed: string[];
}

export function requireOwnWorkspace({ isReference, folder }: Workspace): void {
  if (isReference)
    throw new LabError(`${folder} is one of the lab's own solutions. Choose your workspace with --workspace.`);
}

/** Whether a change that was cut off left this state, and the learner has added nothing to it since. */
function isLeftOver(backups: Backups, present: Snapshot, target: Snapshot): boolean {
  const { pending } = backups.history();
  if (!pending || !backups.has(pending.backup)) return false;
  return onlyIn(present, backups.read(pending.backup), target).length === 0;
}

/** For bookkeeping whose failure must not hide how the change itself went. */
function ifDiskAllows(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!isSystemError(error)) throw error;
  }
}

/** Backs everything up, then makes the whole change or none of it. */
function travel(workspace: Workspace, { kind, subject, files, progress, undoes }: Change): Outcome {
  requireOwnWorkspace(workspace);
  const { backups, folder } = workspace;
  return workspace.locked(() => {
    // The loop and the page stay open for hours, so the folder may have gained a lab since it was opened.
    requireNoLabIn(workspace.course.root, folder);
    const present = takeSnapshot(folder);
    requireRoom(folder, present, files);
    const leftOver = isLeftOver(backups, present, files);
    const progressBefore = workspace.progress();
    const backup = backups.add(present, { kind, subject, progress: progressBefore });
    const { pending, undone } = backups.history();

    // The lock holds back other commands, but not an editor or a running service.
    const [changed] = onlyIn(takeSnapshot(folder), present);
    if (changed) {
      backups.record({ undone: [...undone, backup] });
      throw new LabError(
        `${changed} changed while it was being backed up, so nothing was replaced. Stop what writes to it, and run this again.`,
      );
    }

    // Nobody wants a half-changed workspace back, so `undo` passes over it to the state before.
    const passedOver = leftOver ? [...undone, backup] : undone;
    const intact = leftOver && pending ? pending.backup : backup;
    backups.record({ pending: { command: kind, backup: intact }, undone: passedOver });

    try {
      applySnapshot(folder, present, files, (changes) => {
        changes.make(
          () => workspace.update(progress),
          () => workspace.update(() => progressBefore),
        );
        backups.record({ pending: undefined, undone: undoes ? [...passedOver, undoes] : passedOver });
      });
    } catch (error) {
      if (error instanceof HalfChanged) {
        throw new LabError(
          `The ${kind} stopped halfway, and not everything could be put back. Nothing is lost: "lab undo ${intact}" restores your files. ${error.message}`,
        );
      }
      // There is nothing to undo.
      ifDiskAllows(() => backups.record({ pending, undone: [...undone, backup] }));
      throw error;
    }
    // The change is made. If this fails, the next command tries it again.
    ifDiskAllows(() => workspace.beginCurrentTask());
    // Beginning the task may have supplied a file again.
    const isGone = (path: string) => !files.files.has(path) && !entryAt(join(folder, path))?.isFile();
    const removed = [...present.files.keys()].filter(isGone);
    return { backup: intact, removed: leftOver ? [] : removed };
  });
}

/** `reference` is the service at the start of `task`. With no task, it is the end of the course. */
export function goTo(workspace: Workspace, task: Task | undefined, reference: Tree): Outcome {
  return travel(workspace, {
    kind: 'goto',
    subject: task?.id ?? 'the end',
    files: snapshotOf(reference),
    progress: (present) => withJump(present, workspace.course, task),
  });
}

/** The backup that holds the learner's own files from when the task began. */
export function startOf(workspace: Workspace, task: Task): Backup | undefined {
  const id = workspace.progress().tasks[task.id]?.start;
  if (id === undefined || !workspace.backups.has(id)) return undefined;
  const backup = workspace.backups.get(id);
  // After backups were deleted by hand, the number can belong to a later one.
  const { kind = 'start', subject = task.id } = backup.manifest ?? {};
  return kind === 'start' && subject === task.id ? backup : undefined;
}

function progressIn({ manifest }: Backup, present: Progress): Progress {
  return manifest ? withHintsOf(present, manifest.progress) : present;
}

/** The other tasks that have passed since `start` was made. Going back to it takes their code back too. */
export function passedSince(workspace: Workspace, task: Task, start: Backup): Task[] {
  const now = workspace.progress();
  const then = progressIn(start, now);
  return workspace.course.tasks.filter(
    ({ id }) => id !== task.id && now.tasks[id]?.done === 'passed' && !then.tasks[id]?.done,
  );
}

export function resetTask(workspace: Workspace, task: Task, start: Backup): Outcome {
  return travel(workspace, {
    kind: 'reset',
    subject: task.id,
    files: workspace.backups.read(start.id),
    progress: (present) => withTask(progressIn(start, present), task.id, { start: start.id }),
  });
}

export function restore(workspace: Workspace, backup: Backup): Outcome {
  return travel(workspace, {
    kind: 'undo',
    subject: String(backup.id),
    files: workspace.backups.read(backup.id),
    progress: (present) => progressIn(backup, present),
    undoes: backup.id,
  });
}
