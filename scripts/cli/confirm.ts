import { createInterface } from 'node:readline';
import { LabError } from '../system/errors.ts';
import { wrap } from '../terminal/layout.ts';
import type { Context } from './context.ts';

/** Asks before the learner's files are replaced. With nobody to ask, it refuses. */
export async function confirm(context: Context, yes: boolean | undefined, plan: string): Promise<boolean> {
  if (yes) return true;
  if (!context.isInteractive) throw new LabError(`${plan}\nThere is no terminal to ask in. Add --yes to go ahead.`);

  context.print(wrap(`${plan} Your files are backed up first.`, context.view.width));
  const prompt = createInterface({ input: context.host.stdin, output: context.host.stdout });
  const answer = await new Promise<string>((resolve) =>
    prompt.once('close', () => resolve('')).question('Go ahead? [y/N] ', resolve),
  );
  prompt.close();

  const agreed = /^y(es)?$/i.test(answer.trim());
  if (!agreed) context.print('Nothing was changed.');
  return agreed;
}
