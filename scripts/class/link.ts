// A workspace's membership of a class. Nothing here waits for the network.
import { spawn } from 'node:child_process';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { writeJson } from '../files/write.ts';
import { isRunning } from '../launch/lock.cjs';
import { LabError } from '../system/errors.ts';
import { FORMAT, readStored } from '../workspace/stored.ts';
import type { Workspace } from '../workspace/workspace.ts';

export const LINK_FILE = 'class.json';
/** What `leave` keeps, so that someone who comes back stays one learner. */
export const LEFT_FILE = 'class-left.json';
export const COURIER_FILE = 'courier.pid';

/** A courier touches its file more often than this. One that has not is dead, and its id may be another process's. */
const SILENCE_MS = 30_000;

const linkSchema = z.object({
  version: z.literal(FORMAT),
  origin: z.string(),
  code: z.string(),
  name: z.string(),
  token: z.string(),
  /** When the hand went up. */
  hand: z.optional(z.int()),
  /** The board no longer knows the token. */
  refused: z.optional(z.boolean()),
});

export type Link = z.infer<typeof linkSchema>;

export function readLink(workspace: Workspace, file = LINK_FILE): Link | undefined {
  const link = readStored(workspace.own(file), linkSchema);
  return typeof link === 'string' ? undefined : link;
}

export function changeLink(workspace: Workspace, change: (link: Link | undefined) => Link | undefined): void {
  workspace.locked(() => {
    const link = change(readLink(workspace));
    if (link) writeJson(workspace.own(LINK_FILE), link);
    wakeCourier(workspace);
  });
}

export function setHand(workspace: Workspace, isUp: boolean): void {
  changeLink(workspace, (link) => {
    if (!link || link.refused)
      throw new LabError('You are not in a class, so nobody would see it. Your instructor has the line to join with.');
    return { ...link, hand: isUp ? (link.hand ?? Date.now()) : undefined };
  });
}

export function courierOf(workspace: Workspace): number | undefined {
  const file = workspace.own(COURIER_FILE);
  const stats = statSync(file, { throwIfNoEntry: false });
  const pid = stats && Date.now() - stats.mtimeMs < SILENCE_MS && Number(readFileSync(file, 'utf8'));
  return pid && isRunning(pid) ? pid : undefined;
}

/** Makes sure that a process of its own will tell the board. The caller holds the workspace's lock. */
export function wakeCourier(workspace: Workspace): void {
  try {
    if (!existsSync(workspace.own(LINK_FILE)) || readLink(workspace)?.refused || courierOf(workspace)) return;
    const args = [join(workspace.course.root, 'lab'), 'courier', '--workspace', workspace.folder];
    // In another folder, or Windows would not let the workspace be moved.
    const courier = spawn(process.execPath, args, {
      cwd: tmpdir(),
      detached: true,
      stdio: 'ignore',
      windowsHide: true,
    });
    courier.on('error', () => {}).unref();
    writeFileSync(workspace.own(COURIER_FILE), String(courier.pid));
  } catch {
    // The class must never get in the way of a check. The next one tries again.
  }
}
