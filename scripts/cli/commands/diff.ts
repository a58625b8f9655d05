import { Series } from '../../course/series.ts';
import { renderDiff } from '../../terminal/diff.ts';
import { compare } from '../../workspace/compare.ts';
import type { Context } from '../context.ts';

export async function run(context: Context, [name]: string[], { all }: { all?: boolean }): Promise<number> {
  const workspace = await context.openWorkspace();
  const task = context.taskOrCurrent(name, workspace);
  const differences = compare(workspace.folder, new Series(context.course).after(task), all ? undefined : task.files);
  context.print(renderDiff(task, differences, context.view));
  return 0;
}
