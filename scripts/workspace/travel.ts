// goto, reset and undo: the changes that replace a learner's files.
import type { Task } from '../course/course.ts';
import type { Tree } from '../files/tree.ts';
import { LabError } from '../system/errors.ts';
import type { Backup } from './backups.ts';
import { type Progress, withHintsOf, withJump, withTask } from './progress.ts';
import { applySnapshot, type Snapshot, snapshotOf, takeSnapshot } from './snapshot.ts';
import type { Workspace } from './workspace.ts';

interface Change {
  kind: 'goto' | 'reset' | 'undo';
  subject: string;
  files: Snapshot;
  progress(present: Progress): Progress;
  /** The backup that this change goes back through. */
  undoes?: number;
}

export function requireOwnWorkspace({ isReference, folder }: Workspace): void {
  if (isReference)
    throw new LabError(`${folder} is one of the lab's own solutions. Choose your workspace with --workspace.`);
}

/** Backs everything up, then makes the change. Gives the number of the backup. */
function travel(workspace: Workspace, { kind, subject, files, progress, undoes }: Change): number {
  requireOwnWorkspace(workspace);
  const { backups, folder } = workspace;
  return workspace.locked(() => {
    const present = takeSnapshot(folder);
    const backup = backups.add(present, { kind, subject, progress: workspace.progress() });
    backups.record({ pending: { command: kind, backup } });

    applySnapshot(folder, present, files);
    workspace.update(progress);
    backups.record({ pending: undefined, undone: [...backups.history().undone, ...(undoes ? [undoes] : [])] });
    workspace.beginCurrentTask();
    return backup;
  });
}

/** `reference` is the service at the start of `task`. With no task, it is the end of the course. */
export function goTo(workspace: Workspace, task: Task | undefined, reference: Tree): number {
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
  return id !== undefined && workspace.backups.has(id) ? workspace.backups.get(id) : undefined;
}

function progressIn({ manifest }: Backup, present: Progress): Progress {
  return manifest ? withHintsOf(present, manifest.progress) : present;
}

export function reset(workspace: Workspace, task: Task, start: Backup): number {
  return travel(workspace, {
    kind: 'reset',
    subject: task.id,
    files: workspace.backups.read(start.id),
    progress: (present) => withTask(progressIn(start, present), task.id, { start: start.id }),
  });
}

export function restore(workspace: Workspace, backup: Backup): number {
  return travel(workspace, {
    kind: 'undo',
    subject: String(backup.id),
    files: workspace.backups.read(backup.id),
    progress: (present) => progressIn(backup, present),
    undoes: backup.id,
  });
}
