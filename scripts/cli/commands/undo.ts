import { LabError } from '../../system/errors.ts';
import { describeBackup, renderOutcome } from '../../terminal/backups.ts';
import { blocks, labelled, wrap } from '../../terminal/layout.ts';
import { labCommand, plain, type View } from '../../terminal/view.ts';
import type { Backup, Backups } from '../../workspace/backups.ts';
import { requireOwnWorkspace, restore } from '../../workspace/travel.ts';
import { confirm } from '../confirm.ts';
import type { Context } from '../context.ts';

function renderList(backups: Backups, view: View): string {
  const next = backups.nextToUndo();
  const rows = backups.list().map((backup) => {
    const note = backup.id === next?.id ? view.paint.dim('  ← undo') : '';
    return wrap(plain(describeBackup(backup)) + note, view.width, `${String(backup.id).padStart(4)}  `);
  });
  const help = labelled(view, [
    ['Restore', labCommand(view, 'undo NUMBER')],
    ['Files', view.path('.lab/backups')],
  ]);
  return rows.length > 0 ? blocks(rows.join('\n'), help) : 'There are no backups yet.';
}

function choose(backups: Backups, name: string | undefined, view: View): Backup {
  const backup =
    name === undefined
      ? backups.nextToUndo()
      : /^\d+$/.test(name) && backups.has(Number(name)) && backups.get(Number(name));
  if (backup) return backup;
  const cause = name === undefined ? 'There is no goto or reset to take back.' : `There is no backup "${name}".`;
  throw new LabError(`${cause} To see every backup:\n  ${labCommand(view, 'undo --list')}`);
}

export async function run(
  context: Context,
  [name]: string[],
  { list, yes }: { list?: boolean; yes?: boolean },
): Promise<number> {
  const { view } = context;
  const workspace = await context.openWorkspace();
  requireOwnWorkspace(workspace);
  if (list) {
    context.print(renderList(workspace.backups, view));
    return 0;
  }

  const asked = yes ? undefined : choose(workspace.backups, name, view);
  if (asked && !(await confirm(context, yes, `This restores backup ${asked.id}, from ${describeBackup(asked)}.`)))
    return 0;

  // Chosen under the lock, so that two commands at once take back two changes.
  const [backup, outcome] = workspace.locked(() => {
    const chosen = asked ?? choose(workspace.backups, name, view);
    return [chosen, restore(workspace, chosen)] as const;
  });
  const done = renderOutcome(`Restored backup ${backup.id}, from ${describeBackup(backup)}.`, outcome, view);
  const next = labelled(view, [
    ['Go back', labCommand(view, `undo ${outcome.backup}`)],
    ['Earlier', name === undefined && workspace.backups.nextToUndo() ? labCommand(view, 'undo') : undefined],
  ]);
  context.print(blocks(done, next));
  return 0;
}
