// What the page's buttons do.
import { setHand } from '../class/link.ts';
import { recapAfter, type Task } from '../course/course.ts';
import { selectTask } from '../course/select.ts';
import { LabError } from '../system/errors.ts';
import { describeBackup } from '../terminal/backups.ts';
import { someOf } from '../terminal/layout.ts';
import { goTo, type Outcome, resetTask, restore, startOf } from '../workspace/travel.ts';
import type { Site } from './site.ts';

export interface Reply {
  news?: string;
  /** The page to go to. */
  go?: string;
}

/** `subject` is a task, or for `undo` a backup. */
type Action = (site: Site, subject: string) => Reply | undefined | Promise<Reply | undefined>;

function onTask(action: (site: Site, task: Task) => ReturnType<Action>): Action {
  return (site, id) => action(site, selectTask(site.workspace.course, id));
}

/** Where to go on after a task: to its recap, to the next step's overview, or to the current task. */
export function wayOnFrom({ workspace }: Site, task: Task): string | undefined {
  const [recap, next] = [recapAfter(workspace.course, task), workspace.currentTask()];
  if (recap) return `/steps/${recap.number}`;
  return next && (next.number === 1 ? `/steps/${next.step}` : `/tasks/${next.id}`);
}

/** Opening a task adds the files that it supplies, which only reading ahead must not do. */
export function isReached({ workspace }: Site, task: Task): boolean {
  const { tasks } = workspace.course;
  const current = workspace.currentTask();
  return (
    !current || tasks.indexOf(task) <= tasks.indexOf(current) || Boolean(workspace.progress().tasks[task.id]?.done)
  );
}

async function travel(site: Site, headline: string, change: () => Outcome): Promise<Reply> {
  const { backup, removed } = await site.withServiceStopped(change);
  const task = site.workspace.currentTask() ?? site.session.state.task;
  site.session.startOver(task);
  const moved = removed.length > 0 ? ` Moved there: ${someOf(removed, 5)}.` : '';
  return { news: `${headline} What you had is backup ${backup}.${moved}`, go: `/tasks/${task.id}` };
}

export const actions: Record<string, Action> = {
  look: onTask(
    (site, task) => void (site.session.state.task !== task && isReached(site, task) && site.session.open(task)),
  ),
  check: onTask(({ session }, task) => void (session.state.task === task ? session.rerun() : session.open(task))),
  explain: ({ session }) => void session.explain(),
  hint: onTask(({ workspace }, task) => void workspace.revealHint(task)),
  http: async ({ service }) => void (await service.runHttpFile()),
  hand: ({ workspace }, way) => void setHand(workspace, way === 'up'),

  skip: onTask((site, task) => {
    site.workspace.skip(task);
    return {
      news: `Skipped ${task.id}. If you need its code, use "Start here from the reference" under History.`,
      go: wayOnFrom(site, task),
    };
  }),

  goto: onTask((site, task) =>
    travel(site, `The workspace is at the start of task ${task.id}.`, () =>
      goTo(site.workspace, task, site.series.before(task)),
    ),
  ),

  reset: onTask((site, task) => {
    const start = startOf(site.workspace, task);
    if (!start) throw new LabError(`There is no copy of your files from when task ${task.id} began.`);
    return travel(site, `Your files are as they were when task ${task.id} began.`, () =>
      resetTask(site.workspace, task, start),
    );
  }),

  undo(site, id) {
    const { workspace } = site;
    if (!/^\d+$/.test(id) || !workspace.backups.has(Number(id))) throw new LabError(`There is no backup ${id}.`);
    const backup = workspace.backups.get(Number(id));
    return travel(site, `Restored backup ${id}, from ${describeBackup(backup)}.`, () => restore(workspace, backup));
  },
};
