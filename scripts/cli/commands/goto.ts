import { isTask, select } from '../../course/select.ts';
import { Series } from '../../course/series.ts';
import { renderOutcome } from '../../terminal/backups.ts';
import { blocks, labelled } from '../../terminal/layout.ts';
import { labCommand } from '../../terminal/view.ts';
import { onlyIn, snapshotOf, takeSnapshot } from '../../workspace/snapshot.ts';
import { goTo, requireOwnWorkspace, startOf } from '../../workspace/travel.ts';
import { confirm } from '../confirm.ts';
import type { Context } from '../context.ts';

export async function run(context: Context, [name = '']: string[], { yes }: { yes?: boolean }): Promise<number> {
  const { course, view } = context;
  const wanted = select(course, name);
  const task = isTask(wanted) ? wanted : course.tasks.find(({ step }) => step >= wanted.number);
  const series = new Series(course);
  const reference = task ? series.before(task) : series.after(course.tasks.at(-1));
  const place = task ? `the start of task ${task.id}` : 'the end of the course';

  const workspace = await context.openWorkspace();
  requireOwnWorkspace(workspace);
  // Someone who has only just arrived has no code to be asked about.
  const isUntouched = () => onlyIn(takeSnapshot(workspace.folder), snapshotOf(series.starter)).length === 0;
  const plan = `This replaces the files in ${view.path('.')} with the reference at ${place}.`;
  if (!(await confirm(context, yes || (context.isInteractive && isUntouched()), plan))) return 0;

  const own = task && task !== workspace.currentTask() && startOf(workspace, task);
  const outcome = goTo(workspace, task, reference);
  const next = labelled(view, [
    ['Go on', task && labCommand(view, '')],
    ['Go back', labCommand(view, 'undo')],
  ]);
  const instead =
    own && `For the files that you began this task with last time:\n  ${labCommand(view, `undo ${own.id}`)}`;
  context.print(blocks(renderOutcome(`The workspace is now at ${place}.`, outcome, view), next, instead));
  return 0;
}
