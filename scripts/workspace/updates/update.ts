// Brings a workspace's starter and supplied files up to date.
import { join } from 'node:path';
import * as z from 'zod/mini';
import type { Task } from '../../course/course.ts';
import { readText } from '../../files/text.ts';
import { writeJson } from '../../files/write.ts';
import { LabError, messageOf } from '../../system/errors.ts';
import { applySnapshot, entryAt, requireRoom } from '../apply.ts';
import { takeSnapshot } from '../snapshot.ts';
import { FORMAT, readStored } from '../stored.ts';
import { withFiles } from '../supply.ts';
import type { Workspace } from '../workspace.ts';
import { type Given, guessGiven, readGiven, writeGiven } from './given.ts';
import { type Plan, planUpdate, type Waiting } from './plan.ts';
import { stampOfFiles, stampOfLab } from './stamp.ts';
import { combine, hashOf, presentVersions, releasedVersions } from './versions.ts';

const FILE = 'updates.json';

/** What the last update saw. While all of that is as it was, there is nothing to do. */
const seenSchema = z.object({
  version: z.literal(FORMAT),
  lab: z.string(),
  reached: z.optional(z.string()),
  watched: z.array(z.string()),
  files: z.string(),
  /** The files that were named as left alone, each with the hash of the supplied text that it lacks. */
  waiting: z.record(z.string(), z.string()),
});

export interface Update {
  mended: string[];
  added: string[];
  /** The backup from before, if a file was changed. */
  backup?: number;
  /** The files that are left alone, and that the learner has not been told of yet. */
  waiting: Waiting[];
}

/** What the learner wants done with files that were left alone. */
export interface Wishes {
  merging?: string[];
  dismissing?: Waiting[];
}

function lastSeen(workspace: Workspace): z.infer<typeof seenSchema> | undefined {
  const seen = readStored(workspace.own(FILE), seenSchema);
  return typeof seen === 'string' ? undefined : seen;
}

/** A failed check does not count, since `check all` gives one to every task. */
function furthestBegun(workspace: Workspace): Task | undefined {
  const { tasks } = workspace.progress();
  return workspace.course.tasks.findLast(({ id }) => tasks[id]?.done ?? tasks[id]?.start);
}

function prepare(workspace: Workspace, { merging, dismissing = [] }: Wishes = {}) {
  const { course } = workspace;
  // The stamp comes first, so that a pull that is still writing files leads to another update.
  const [lab, reached, seen] = [stampOfLab(course), furthestBegun(workspace), lastSeen(workspace)];
  const [stored, releases] = [readGiven(workspace), releasedVersions(course)];
  if (stored) putBackLost(workspace, stored);
  const earlier = stored ?? guessGiven(workspace, releases);
  const given = {
    ...earlier,
    files: stored && seen?.lab === lab ? stored.files : combine(earlier.files, presentVersions(course)),
    dismissed: { ...earlier.dismissed, ...Object.fromEntries(dismissing.map(({ path, to }) => [path, hashOf(to)])) },
  };
  return { lab, reached, seen, stored, given, plan: planUpdate(workspace, { given, releases, reached, merging }) };
}

/** A kill can come when a file has been moved away and its successor is not there yet. The learner has not deleted it. */
function putBackLost({ folder }: Workspace, { unfinished = {} }: Given): void {
  const lost = Object.entries(unfinished).filter(([path]) => !entryAt(join(folder, path)));
  if (lost.length === 0) return;
  const present = takeSnapshot(folder);
  const wanted = withFiles(present, new Map(lost));
  requireRoom(folder, present, wanted);
  applySnapshot(folder, present, wanted);
}

/** Gives the number of the backup from before. */
function carryOut(workspace: Workspace, { added, mended }: Plan, subject: string): number {
  const { folder, backups } = workspace;
  const present = takeSnapshot(folder);
  const texts = [...mended].map(([path, { to }]) => {
    const hasCrlf = present.files.get(path)?.bytes.includes('\r\n');
    return [path, hasCrlf ? to.replaceAll('\n', '\r\n') : to] as const;
  });
  // New files are written first, so that a kill leaves no import of a file that is not there.
  const wanted = withFiles(present, new Map([...added, ...texts]));
  requireRoom(folder, present, wanted);
  const backup = backups.add(present, { kind: 'supply', isUpdate: true, subject, progress: workspace.progress() });

  // The lock holds back other commands, but not an editor.
  const saved =
    [...mended].find(([path, { from }]) => readText(join(folder, path)) !== from) ??
    [...added].find(([path]) => entryAt(join(folder, path)));
  if (saved) throw new LabError(`${saved[0]} was saved just then. The next command will try again.`);
  applySnapshot(folder, present, wanted);
  return backup;
}

/** Looks at every file, changes what can be changed, and tells the learner. Gives all that is left alone. */
export function updateNow(workspace: Workspace, wishes?: Wishes): Waiting[] {
  return workspace.locked(() => {
    const { lab, reached, seen, stored, given, plan } = prepare(workspace, wishes);
    let backup: number | undefined;
    if (plan.added.size + plan.mended.size > 0) {
      // With the new texts on record first, the next command can finish the job if this one is killed.
      const unfinished = Object.fromEntries([...plan.mended].map(([path, { to }]) => [path, to]));
      writeGiven(workspace, { ...given, files: plan.given.files, unfinished });
      backup = carryOut(workspace, plan, (workspace.currentTask() ?? reached)?.id ?? '');
    }
    if (backup !== undefined || JSON.stringify(plan.given) !== JSON.stringify(stored))
      writeGiven(workspace, plan.given);

    const waiting = plan.waiting.filter(({ path, to }) => seen?.waiting[path] !== hashOf(to));
    if (backup !== undefined || waiting.length > 0)
      workspace.notify({
        kind: 'updated',
        mended: [...plan.mended.keys()],
        added: [...plan.added.keys()],
        backup,
        waiting,
      });
    writeJson(workspace.own(FILE), {
      version: FORMAT,
      lab,
      reached: reached?.id,
      watched: plan.watched,
      files: stampOfFiles(workspace.folder, plan.watched),
      waiting: Object.fromEntries(plan.waiting.map(({ path, to }) => [path, hashOf(to)])),
    });
    return plan.waiting;
  });
}

function isSettled(workspace: Workspace): boolean {
  const seen = lastSeen(workspace);
  return (
    seen?.lab === stampOfLab(workspace.course) &&
    seen.reached === furthestBegun(workspace)?.id &&
    seen.files === stampOfFiles(workspace.folder, seen.watched)
  );
}

/** Updates the workspace if the lab or a file that matters has changed. A failure stops no command. */
export function keepUpToDate(workspace: Workspace): void {
  if (workspace.isReference) return;
  try {
    // A workspace that a `goto` has left half changed must stay so, for `undo` to recognise it.
    if (!isSettled(workspace) && !workspace.backups.history().pending) updateNow(workspace);
  } catch (error) {
    if (!(error instanceof LabError || (error instanceof Error && 'syscall' in error))) throw error;
    workspace.notify({ kind: 'not-updated', reason: messageOf(error) });
  }
}

/** The files that the last update left alone. */
export function waitingPaths(workspace: Workspace): string[] {
  return Object.keys(lastSeen(workspace)?.waiting ?? {});
}
