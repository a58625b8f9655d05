import { extname, join, resolve } from 'node:path';
import { selectTask } from '../../course/select.ts';
import { Series } from '../../course/series.ts';
import { requireSolution } from '../../course/solutions.ts';
import { writeTree } from '../../files/tree.ts';
import { LabError } from '../../system/errors.ts';
import { shortPath } from '../../system/spelling.ts';
import { highlight } from '../../terminal/highlight.ts';
import { blocks } from '../../terminal/layout.ts';
import { isEmpty, isReference } from '../../workspace/locate.ts';
import type { Context } from '../context.ts';

export async function run(context: Context, [name]: string[], { out }: { out?: string }): Promise<number> {
  const { course, host, view } = context;
  // Every solution builds on the first, so without that one no workspace is made.
  requireSolution(course, course.tasks[0]);
  const task =
    name === undefined ? context.taskOrCurrent(name, await context.openWorkspace()) : selectTask(course, name);
  const service = new Series(course).after(task);

  if (out === undefined) {
    const files = task.files.map((file) => {
      const text = service.get(file)?.trimEnd() ?? '(This task removes the file.)';
      return blocks(view.paint.bold.underline(join(file)), highlight(text, extname(file).slice(1), view.paint));
    });
    context.print(blocks(view.paint.bold(`Solution of task ${task.id}  ${task.title}`), ...files));
    return 0;
  }

  const folder = resolve(host.cwd, out);
  if (!isEmpty(folder) || isReference(host.root, folder)) {
    throw new LabError(`${folder} is in use, so nothing was written. Give --out a new or empty folder.`);
  }
  writeTree(folder, service);
  context.print(`Wrote the service as it is after task ${task.id} to ${shortPath(host.shellFolder, folder)}.`);
  return 0;
}
