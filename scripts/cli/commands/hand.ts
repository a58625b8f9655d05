import { setHand } from '../../class/link.ts';
import { labCommand } from '../../terminal/view.ts';
import type { Context } from '../context.ts';

export async function run(context: Context, _args: string[], { down }: { down?: boolean }): Promise<number> {
  setHand(await context.openWorkspace(), !down);
  context.print(
    down ? 'Your hand is down.' : `Your hand is up. To lower it:\n  ${labCommand(context.view, 'hand --down')}`,
  );
  return 0;
}
