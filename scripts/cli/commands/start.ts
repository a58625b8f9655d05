import { blocks, labelled } from '../../terminal/layout.ts';
import { renderStep, renderTask } from '../../terminal/lesson.ts';
import { renderNothingLeft, renderProgress } from '../../terminal/progress.ts';
import { checkCommand, labCommand } from '../../terminal/view.ts';
import type { Context } from '../context.ts';

export async function run(context: Context, _args: string[], { poll }: { poll?: boolean }): Promise<number> {
  const { course, view } = context;
  if (context.isInteractive && context.host.env.TERM !== 'dumb')
    return (await import('../loop.ts')).runLoop(context, poll);

  const workspace = await context.openWorkspace();
  const task = workspace.currentTask();
  const lastStep = course.steps.at(-1);

  const next = task
    ? blocks(
        renderTask(task, view),
        labelled(view, [
          ['Check', checkCommand(view, task.id)],
          ['The idea', labCommand(view, `task ${task.step}`)],
          ['Stuck?', labCommand(view, 'hint')],
        ]),
      )
    : blocks(
        renderNothingLeft(course, workspace.standings(), view),
        lastStep?.tasks.length === 0 && renderStep(lastStep, view),
      );
  context.print(blocks(renderProgress(course, workspace.standings(), view), next));
  return 0;
}
