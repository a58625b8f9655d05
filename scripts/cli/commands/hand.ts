import { callBoard } from '../../class/client.ts';
import { readLink, setHand } from '../../class/link.ts';
import { labCommand } from '../../terminal/view.ts';
import type { Context } from '../context.ts';

export async function run(context: Context, _args: string[], { down }: { down?: boolean }): Promise<number> {
  const workspace = await context.openWorkspace();
  setHand(workspace, !down);
  context.print(
    down ? 'Your hand is down.' : `Your hand is up. To lower it:\n  ${labCommand(context.view, 'hand --down')}`,
  );

  const link = down ? undefined : readLink(workspace);
  // Any answer will do: the courier does the reporting.
  if (link && !(await callBoard({ origin: link.origin }, 'hello', {}).catch(() => undefined)))
    context.warn('The board cannot be reached, so nobody sees it yet. It shows as soon as the board is back.');
  return 0;
}
