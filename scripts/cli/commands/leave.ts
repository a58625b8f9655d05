import { callBoard } from '../../class/client.ts';
import { COURIER_FILE, LEFT_FILE, LINK_FILE, readLink } from '../../class/link.ts';
import { writeJson } from '../../files/write.ts';
import { remove } from '../../launch/disk.cjs';
import type { Context } from '../context.ts';

export async function run(context: Context): Promise<number> {
  const workspace = await context.openWorkspace();
  const link = readLink(workspace);
  if (!link) {
    context.print('You are not in a class, and nothing is being sent.');
    return 0;
  }

  workspace.locked(() => {
    writeJson(workspace.own(LEFT_FILE), link);
    for (const name of [LINK_FILE, COURIER_FILE]) remove(workspace.own(name));
  });
  context.print('You have left the class, and nothing more is sent.');
  const response = await callBoard(link, 'leave', {}).catch(() => undefined);
  if (!response) context.print('The board could not be told, so it still shows where you were.');
  return 0;
}
