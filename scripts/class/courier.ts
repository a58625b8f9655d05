// Takes a workspace's progress to the board, in a process apart, so that no check ever waits for the network.

import { randomUUID } from 'node:crypto';
import { utimesSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { remove } from '../launch/disk.cjs';
import { currentTask, noProgress, progressSchema, standingOf } from '../workspace/progress.ts';
import { readStored } from '../workspace/stored.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { callBoard } from './client.ts';
import { COURIER_FILE, changeLink, courierOf, type Link, readLink } from './link.ts';
import { type Report, receiptSchema } from './protocol.ts';

const LOOK_MS = 250;
/** How often it asks whether a raised hand has been seen to. */
const HAND_MS = 3000;
const LONGEST_PAUSE_MS = 10_000;
/** It stays for the next save, and then goes. */
const IDLE_MS = 60_000;
/** After this long with no news, it gives up on the board until the next check. */
const GIVE_UP_MS = 2 * 60 * 60_000;

/** What there is to tell. It stays the same for as long as nothing happens. */
function newsOf(workspace: Workspace, link: Link) {
  const { course } = workspace;
  const stored = readStored(workspace.own('progress.json'), progressSchema);
  const progress = typeof stored === 'string' ? noProgress() : stored;
  const current = currentTask(course, progress);

  const tasks: Report['tasks'] = {};
  for (const task of course.tasks.filter(({ id }) => progress.tasks[id])) {
    const standing = standingOf(progress, task, undefined);
    tasks[task.id] = {
      status: standing === 'stale' ? 'passed' : standing,
      hints: progress.tasks[task.id]?.hintsShown ?? 0,
    };
  }
  const { failing, last, start } = (current && progress.tasks[current.id]) ?? {};
  // Every task fails until it is begun, and the loop checks it as soon as it is opened.
  const isUntouched = start !== undefined && workspace.backups.codeOf(start) === last?.code;
  return {
    link,
    current: current?.id ?? null,
    failing: failing && { check: failing.check, since: failing.since, isUntouched },
    tasks,
  };
}

/** Whether the board has it now, or never will. */
async function deliver(
  workspace: Workspace,
  { link, current, failing, tasks }: ReturnType<typeof newsOf>,
  order: Pick<Report, 'sender' | 'count'>,
): Promise<boolean> {
  const since = (time: number) => Math.max(0, Date.now() - time);
  const report: Report = {
    ...order,
    current,
    tasks,
    failing: failing && { check: failing.check, forMs: since(failing.since), isUntouched: failing.isUntouched },
    hand: link.hand === undefined ? undefined : { id: link.hand, forMs: since(link.hand) },
  };
  const response = await callBoard(link, 'report', report).catch(() => undefined);
  const receipt = receiptSchema.safeParse(response?.body).data;
  // The learner may have left, or joined again, while the request was under way.
  const amend = (change: Partial<Link>) =>
    readLink(workspace) &&
    changeLink(workspace, (now) =>
      now?.token === link.token && now.hand === link.hand ? { ...now, ...change } : undefined,
    );

  // A hotel's sign-in page can say 401 too, but not as the board does.
  const isRefused = response?.status === 401 && response.headers['www-authenticate'] === 'Bearer realm="class"';
  if (isRefused) amend({ refused: true, hand: undefined });
  else if (link.hand !== undefined && receipt?.hand === false) amend({ hand: undefined });
  return isRefused || receipt !== undefined;
}

export async function runCourier(workspace: Workspace): Promise<void> {
  const file = workspace.own(COURIER_FILE);
  const sender = randomUUID();
  let [seen, delivered, changedAt, triedAt, failures] = ['', '', Date.now(), 0, 0];

  for (let count = 1; ; count++) {
    // Under the lock, a command either finds this process, and its news is seen here, or starts another.
    const news =
      readLink(workspace) &&
      workspace.locked(() => {
        const link = readLink(workspace);
        if (!link || courierOf(workspace) !== process.pid) return undefined;
        const latest = newsOf(workspace, link);
        if (JSON.stringify(latest) !== seen) [seen, changedAt] = [JSON.stringify(latest), Date.now()];

        const limitMs = seen === delivered && link.hand === undefined ? IDLE_MS : GIVE_UP_MS;
        if (link.refused || Date.now() - changedAt > limitMs) return void remove(file);
        utimesSync(file, new Date(), new Date());
        return latest;
      });
    if (!news) return;

    const pauseMs = failures > 0 ? Math.min(500 * 2 ** failures, LONGEST_PAUSE_MS) : seen === delivered ? HAND_MS : 0;
    if ((seen !== delivered || news.link.hand !== undefined) && Date.now() - triedAt >= pauseMs) {
      const isDelivered = await deliver(workspace, news, { sender, count });
      [triedAt, failures] = [Date.now(), isDelivered ? 0 : failures + 1];
      if (isDelivered) delivered = seen;
    }
    await setTimeout(LOOK_MS);
  }
}
