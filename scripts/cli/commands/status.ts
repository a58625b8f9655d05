import { readLink } from '../../class/link.ts';
import { partsOf } from '../../course/course.ts';
import { blocks, count, cut, labelled } from '../../terminal/layout.ts';
import { renderProgress } from '../../terminal/progress.ts';
import { checkCommand, labCommand } from '../../terminal/view.ts';
import { isDone } from '../../workspace/progress.ts';
import { waitingPaths } from '../../workspace/updates/update.ts';
import type { Context } from '../context.ts';

export async function run(context: Context, _args: string[], { json }: { json?: boolean }): Promise<number> {
  const { course, view } = context;
  const workspace = await context.openWorkspace();
  const standingOf = workspace.standings();
  const current = workspace.currentTask();

  if (json) {
    const { tasks } = workspace.progress();
    context.printJson({
      version: 1,
      current: current?.id ?? null,
      parts: partsOf(course).map(({ title, steps, tasks }) => ({
        title,
        steps: steps.map(({ number }) => number),
        done: tasks.map(standingOf).filter(isDone).length,
        total: tasks.length,
      })),
      tasks: course.tasks.map((task) => ({
        id: task.id,
        title: task.title,
        status: standingOf(task),
        hintsShown: tasks[task.id]?.hintsShown ?? 0,
      })),
    });
    return 0;
  }

  const unsure = course.tasks.filter((task) => ['stale', 'broken'].includes(standingOf(task)));
  const isBroken = unsure.some((task) => standingOf(task) === 'broken');
  const ending = isBroken ? 'No task is left, but some fail now.' : 'No task is left.';
  const link = readLink(workspace);
  const waiting = waitingPaths(workspace).length;
  const next = labelled(view, [
    ['Current', current ? cut(`Task ${current.id}  ${current.title}`, view.width - 10) : ending],
    ['Read it', current && labCommand(view, 'task')],
    [
      'Class',
      link && (link.refused ? 'The board no longer knows you. Join again.' : `${link.name}, at ${link.origin}`),
    ],
    [
      'Recheck',
      unsure.length > 0 ? checkCommand(view, [...new Set(unsure.map(({ step }) => step))].join(' ')) : undefined,
    ],
    ['Updates', waiting > 0 ? `${labCommand(view, 'updates')}  (${count(waiting, 'file')} left alone)` : undefined],
  ]);
  context.print(blocks(renderProgress(course, standingOf, view), next));
  return 0;
}
