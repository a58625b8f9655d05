import type { Notice } from '../workspace/workspace.ts';
import { someOf } from './layout.ts';
import { renderUpdate } from './updates.ts';
import { checkCommand, labCommand, type View } from './view.ts';

const MOST_NAMED = 15;

export function renderNotice(notice: Notice, view: View): string {
  switch (notice.kind) {
    case 'created':
      return `Made your workspace in ${view.path('.')}. The code in it is yours to edit.`;
    case 'supplied':
      return `Added the files that the lab supplies up to task ${notice.task.id}: ${someOf(notice.files.map(view.path), MOST_NAMED)}.`;
    case 'updated':
      return renderUpdate(notice, view);
    case 'not-updated':
      return `The lab could not bring its files in your workspace up to date. ${notice.reason}`;
    case 'git-offer':
      return `Your work is not in git yet. To give it a history of its own, which you can push:\n  ${labCommand(view, 'git')}`;
    case 'cloned':
      return `Your code is here, but git does not carry your progress. To have the checks work it out again:\n  ${checkCommand(view, 'all')}`;
    case 'progress-damaged':
      return `Your progress file was damaged. It is kept as ${view.path(`.lab/${notice.keptAs}`)}, and the checks will rebuild it.`;
    case 'interrupted':
      return `The last ${notice.command} was cut off, so the workspace may be half changed. Nothing is lost: run it again, or go back with\n  ${labCommand(view, `undo ${notice.backup}`)}`;
    case 'not-backed-up':
      return `There is no copy of your files for reset to go back to. ${notice.reason}`;
    case 'not-supplied':
      return `The files that task ${notice.task.id} needs were not added. ${notice.reason}`;
  }
}
