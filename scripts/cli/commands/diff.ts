import { selectTask } from '../../course/select.ts';
import { Series } from '../../course/series.ts';
import { requireSolution } from '../../course/solutions.ts';
import { renderDiff } from '../../terminal/diff.ts';
import { compare } from '../../workspace/compare.ts';
import type { Context } from '../context.ts';

export async function run(context: Context, [name]: string[], { all }: { all?: boolean }): Promise<number> {
  // A misspelt task is refused before a workspace is made for it.
  const named = name === undefined ? undefined : selectTask(context.course, name);
  requireSolution(context.course, named ?? context.course.tasks[0]);
  const workspace = await context.openWorkspace();
  const task = named ?? context.taskOrCurrent(undefined, workspace);
  const differences = compare(workspace.folder, new Series(context.course).after(task), all ? undefined : task.files);
  context.print(renderDiff(task, differences, context.view));
  return 0;
}
