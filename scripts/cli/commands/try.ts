import { selectTask } from '../../course/select.ts';
import { StartFailure } from '../../engine/service.ts';
import { isMet } from '../../engine/try/run.ts';
import { trySectionOf } from '../../engine/try/section.ts';
import { tryBlocks } from '../../engine/try/workspace.ts';
import { renderNoRequests, renderTryEvent, renderTryHeading, renderTrySummary } from '../../terminal/try.ts';
import { plain } from '../../terminal/view.ts';
import type { Context } from '../context.ts';

export async function run(context: Context, [name]: string[]): Promise<number> {
  const { host, view } = context;
  // A misspelt task is refused before a workspace is made for it.
  const named = name === undefined ? undefined : selectTask(context.course, name);
  const workspace = await context.openWorkspace();
  const task = named ?? context.taskOrCurrent(undefined, workspace);
  const { markdown, blocks } = trySectionOf(task);

  context.print(renderTryHeading(task, view));
  if (blocks.length === 0) {
    context.print(`\n${renderNoRequests(markdown, view)}`);
    return 0;
  }

  let met = 0;
  let isAllAnswered = true;
  try {
    for await (const event of tryBlocks(workspace, blocks, host.env)) {
      context.print(`${renderTryEvent(event, view)}\n`);
      if (event.kind === 'answered' && (isMet(event.after) || isMet(event.later))) met++;
      isAllAnswered &&= event.kind !== 'unanswered';
    }
  } catch (error) {
    if (!(error instanceof StartFailure)) throw error;
    host.stderr.write(`${plain(error.message)}\n`);
    return 1;
  }
  context.print(renderTrySummary(task, met, blocks.flatMap(({ requests }) => requests).length, view));
  return isAllAnswered ? 0 : 1;
}
