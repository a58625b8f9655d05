import { callBoard } from '../../class/client.ts';
import { changeLink, LEFT_FILE, readLink } from '../../class/link.ts';
import { cleanName, joinedSchema, LONGEST_NAME } from '../../class/protocol.ts';
import { hasCode, LabError, messageOf } from '../../system/errors.ts';
import { blocks, labelled, wrap } from '../../terminal/layout.ts';
import { labCommand, plain } from '../../terminal/view.ts';
import { FORMAT } from '../../workspace/stored.ts';
import { requireOwnWorkspace } from '../../workspace/travel.ts';
import type { Context } from '../context.ts';

function parseAddress(text: string): { origin: string; code: string } {
  const whole = text.includes('://') ? text : `http://${text}`;
  const url = URL.canParse(whole) ? new URL(whole) : undefined;
  const code = url && /^https?:$/.test(url.protocol) && /^\/(\w{4,40})\/?$/.exec(url.pathname)?.[1];
  if (url && code) return { origin: url.origin, code: code.toLowerCase() };
  throw new LabError(
    `"${text}" is not an address to join. It ends in the join code, as in http://192.168.1.20:4400/k7m2x9qd4w.`,
  );
}

function whyUnreachable(error: unknown): string {
  if (hasCode(error, 'ECONNREFUSED'))
    return 'That machine is there, but no board is on that port. Check the number, and that the board is still running.';
  if (hasCode(error, 'ENOTFOUND', 'EAI_AGAIN'))
    return 'No machine has that name here. Check the spelling, or ask for its address in numbers.';
  return (
    "Check that you are on the instructor's network, with no VPN. Guest and campus Wi-Fi often keeps laptops from reaching each other, " +
    "and the instructor's firewall may block the port. A phone's hotspot usually works."
  );
}

export async function run(context: Context, [address = '']: string[], options: { name: string }): Promise<number> {
  const { view } = context;
  const { origin, code } = parseAddress(address);
  const name = cleanName(options.name);
  if (!name || name === 'YOUR NAME')
    throw new LabError(`Give --name your own name, in quotes, with 1 to ${LONGEST_NAME} characters.`);
  const workspace = await context.openWorkspace();
  requireOwnWorkspace(workspace);

  // The board may have moved to another address. The same code means the same class.
  const earlier = readLink(workspace) ?? readLink(workspace, LEFT_FILE);
  const token = earlier?.code === code ? earlier.token : undefined;
  const failure = (...lines: string[]) =>
    new LabError(wrap([...lines, 'The lab works without the board.'].join('\n'), view.width));
  const { status, body } = await callBoard({ origin, token }, 'join', { code, name }).catch((error) => {
    throw failure(`The board at ${origin} cannot be reached: ${messageOf(error)}.`, whyUnreachable(error));
  });
  const joined = joinedSchema.safeParse(body).data;
  if (!joined) {
    const said =
      typeof body === 'object' && body !== null && 'message' in body && plain(String(body.message)).slice(0, 300);
    throw failure(
      said ||
        `What answers at ${origin} is no class board: it said ${status}. If this Wi-Fi has a sign-in page, open that first.`,
    );
  }

  changeLink(workspace, () => ({ version: FORMAT, origin, code, token: joined.token, name: plain(joined.name) }));
  const sent =
    'The board gets your name, your verdicts, the name of the check that fails, whether you have begun the task, the number of hints that you use, and your raised hand. It never gets your code, or what it prints.';
  context.print(
    blocks(
      wrap(`You are in the class, as ${plain(joined.name)}.\n${sent}`, view.width),
      labelled(view, [
        ['Get help', labCommand(view, 'hand')],
        ['Stop', labCommand(view, 'leave')],
      ]),
    ),
  );
  return 0;
}
