import { join, resolve } from 'node:path';
import { readText } from '../../files/text.ts';
import { LabError } from '../../system/errors.ts';
import { wrap } from '../../terminal/layout.ts';
import { renderNotice } from '../../terminal/notices.ts';
import { renderWaiting } from '../../terminal/updates.ts';
import { labCommand, plain } from '../../terminal/view.ts';
import { entryAt } from '../../workspace/apply.ts';
import { requireOwnWorkspace } from '../../workspace/travel.ts';
import type { Waiting } from '../../workspace/updates/plan.ts';
import { updateNow } from '../../workspace/updates/update.ts';
import type { Context } from '../context.ts';

interface Options {
  merge?: boolean;
  dismiss?: boolean;
}

/** A file may be named from the shell's folder, or from the workspace. */
function choose({ folder, host, view }: Context, waiting: Waiting[], name: string): Waiting {
  const places = [host.shellFolder, folder].map((from) => resolve(from, name));
  const chosen = waiting.find(({ path }) => places.includes(join(folder, path)));
  if (chosen) return chosen;
  throw new LabError(`No change is waiting for ${name}. To see those that are:\n  ${labCommand(view, 'updates')}`);
}

export async function run(context: Context, names: string[], { merge, dismiss }: Options): Promise<number> {
  const { view } = context;
  // The files that are left alone are shown below, in full.
  context.onNotice = (notice) => {
    const text = renderNotice(notice.kind === 'updated' ? { ...notice, waiting: [] } : notice, view);
    if (text && notice.kind !== 'not-updated') context.warn(text);
  };
  const workspace = await context.openWorkspace();
  requireOwnWorkspace(workspace);
  if (workspace.backups.history().pending) throw new LabError('Finish that or go back first, and run this again.');

  const waiting = updateNow(workspace);
  const chosen = names.length > 0 ? [...new Set(names)].map((name) => choose(context, waiting, name)) : waiting;
  const paths = chosen.map(({ path }) => path);
  if (dismiss && chosen.length > 0) {
    updateNow(workspace, { dismissing: chosen });
    const list = plain(paths.map(view.path).join(', '));
    context.print(wrap(`These are not listed again until the lab changes them once more: ${list}.`, view.width));
    return 0;
  }

  const after = merge ? updateNow(workspace, { merging: paths }) : waiting;
  const left = after.filter(({ path }) => paths.includes(path));
  const shown = left.map((each) => {
    const file = join(workspace.folder, each.path);
    return { ...each, text: each.reason === 'edited' && entryAt(file)?.isFile() ? readText(file) : undefined };
  });
  if (shown.length > 0) context.print(renderWaiting(shown, view));
  else if (after.length > 0) context.print(`Other changes are still waiting:\n  ${labCommand(view, 'updates')}`);
  else context.print("None of the lab's changes is waiting.");
  return 0;
}
