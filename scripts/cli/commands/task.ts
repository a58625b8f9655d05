import { isTask, select } from '../../course/select.ts';
import { renderStep, renderTask } from '../../terminal/lesson.ts';
import type { Context } from '../context.ts';

export async function run(context: Context, [name]: string[]): Promise<number> {
  const { course, view } = context;
  const wanted = name === undefined ? context.taskOrCurrent(name, await context.openWorkspace()) : select(course, name);
  context.print(isTask(wanted) ? renderTask(wanted, view) : renderStep(wanted, view));
  return 0;
}
