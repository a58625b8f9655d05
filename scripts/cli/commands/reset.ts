import { LabError } from '../../system/errors.ts';
import { alsoTakenBack, describeBackup, renderOutcome } from '../../terminal/backups.ts';
import { blocks, labelled } from '../../terminal/layout.ts';
import { labCommand } from '../../terminal/view.ts';
import { passedSince, requireOwnWorkspace, resetTask, startOf } from '../../workspace/travel.ts';
import { confirm } from '../confirm.ts';
import type { Context } from '../context.ts';

export async function run(context: Context, _args: string[], { yes }: { yes?: boolean }): Promise<number> {
  const { view } = context;
  const workspace = await context.openWorkspace();
  requireOwnWorkspace(workspace);
  const task = context.taskOrCurrent(undefined, workspace);
  const start = startOf(workspace, task);
  if (!start) {
    throw new LabError(
      `There is no copy of your files from when task ${task.id} began. To start it from the reference:\n  ${labCommand(view, `goto ${task.id}`)}`,
    );
  }
  const plan = `This restores your own files from ${describeBackup(start)}.${alsoTakenBack(passedSince(workspace, task, start))}`;
  if (!(await confirm(context, yes, plan))) return 0;

  const outcome = resetTask(workspace, task, start);
  const done = renderOutcome(`Your files are as they were when task ${task.id} began.`, outcome, view);
  context.print(blocks(done, labelled(view, [['Go back', labCommand(view, 'undo')]])));
  return 0;
}
