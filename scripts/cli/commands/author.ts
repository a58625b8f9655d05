import { openSeries, saveSeries, scratchFolder } from '../../authoring/scratch.ts';
import { shortPath } from '../../system/spelling.ts';
import { count } from '../../terminal/layout.ts';
import { requireClone } from '../../workspace/locate.ts';
import type { Context } from '../context.ts';

export async function run(context: Context, [action]: string[]): Promise<number> {
  const { course, host, view } = context;
  requireClone(host.root);
  const tasks = count(course.tasks.length, 'task');
  if (action === 'open') {
    openSeries(course);
    const folder = shortPath(host.shellFolder, scratchFolder(course));
    context.print(`${folder} has a commit for the starter and for each of ${tasks}.`);
    context.print(`Edit and rebase there, then run ${view.command.lab} author save.`);
  } else {
    saveSeries(course);
    context.print(`Saved the starter and ${tasks}. Prove them with ${view.command.lab} verify.`);
  }
  return 0;
}
