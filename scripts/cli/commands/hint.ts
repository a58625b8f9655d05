import { selectTask } from '../../course/select.ts';
import { blocks, labelled } from '../../terminal/layout.ts';
import { renderHint } from '../../terminal/lesson.ts';
import { labCommand } from '../../terminal/view.ts';
import type { Context } from '../context.ts';

export async function run(context: Context, [name]: string[]): Promise<number> {
  const { view } = context;
  // A misspelt task is refused before a workspace is made for it.
  const named = name === undefined ? undefined : selectTask(context.course, name);
  const workspace = await context.openWorkspace();
  const task = named ?? context.taskOrCurrent(undefined, workspace);
  const shown = workspace.revealHint(task);
  const numbers = shown < task.hints.length ? [shown + 1] : task.hints.map((_hint, index) => index + 1);

  const next =
    shown + 1 < task.hints.length
      ? labelled(view, [['Another', labCommand(view, `hint ${task.id}`)]])
      : `That was the last hint. To compare with the solution:\n  ${labCommand(view, `diff ${task.id}`)}`;
  context.print(blocks(...numbers.map((number) => renderHint(task, number, view)), next));
  return 0;
}
