// What the learner reads about the lab's changes to its starter and supplied files.
import { hunksBetween } from '../workspace/compare.ts';
import { merge } from '../workspace/updates/merge.ts';
import type { Waiting } from '../workspace/updates/plan.ts';
import type { Update } from '../workspace/updates/update.ts';
import { renderHunks } from './diff.ts';
import { blocks, labelled, someOf, wrap } from './layout.ts';
import { labCommand, plain, type View } from './view.ts';

const MOST_NAMED = 15;

const LEFT_ALONE: Record<Waiting['reason'], string> = {
  edited: 'The lab has changed files that you have edited, and has left yours alone',
  overlaps: 'The lab has changed files on lines that a solution changes too, and has left yours alone',
  link: 'The lab has changed files that you keep behind a link, and has left yours alone',
  clash: 'The lab now supplies files under names that you have used, and has left yours alone',
  'would-break': 'These files were not updated yet, because that would break an import',
};

export function renderUpdate({ mended, added, backup, waiting }: Update, view: View): string {
  const list = (heading: string, paths: string[]) =>
    paths.length > 0 && `${heading}: ${plain(someOf(paths.map(view.path), MOST_NAMED))}.`;
  const done = [
    list("Brought up to date with the lab's changes", mended),
    list('Added files that are new in the lab', added),
    backup !== undefined && `What you had before is backup ${backup}.`,
  ];
  const left = Object.entries(LEFT_ALONE).map(([reason, heading]) =>
    list(
      heading,
      waiting.filter((each) => each.reason === reason).map(({ path }) => path),
    ),
  );
  const way = waiting.length > 0 && `To see the changes, and how to take them:\n  ${labCommand(view, 'updates')}`;
  return [done.filter(Boolean).join(' '), ...left, way].filter(Boolean).join('\n');
}

/** A file that was left alone, with its text if the lab may read it. */
export type Shown = Waiting & { text?: string };

function canMerge(file: Shown): boolean {
  return file.reason === 'edited' && file.text !== undefined && merge(file, file.text) !== undefined;
}

function adviceOn(file: Shown, view: View): string {
  switch (file.reason) {
    case 'edited':
      return canMerge(file)
        ? 'You have edited this file, on other lines than the lab has. The lab can merge its change into yours.'
        : 'You have edited this file, on lines that the lab has changed too. Make this change in your editor.';
    case 'overlaps':
      return 'This file holds a solution, on lines that the lab has changed too. Make this change in your editor.';
    case 'link':
      return 'This file is behind a link, which the lab does not follow. Make this change in your editor.';
    case 'clash':
      return "The lab now supplies a file with this name, and yours is a different one. Rename yours, and the next command adds the lab's.";
    case 'would-break':
      return `This change does not fit your ${plain(view.path(file.other ?? ''))}: an import would break. The lab makes it once the two fit.`;
  }
}

function renderFile(file: Shown, view: View): string {
  const { paint, width } = view;
  const sides = `${paint.red(file.reason === 'clash' ? '- yours' : '- the lab before')}  ${paint.green('+ the lab now')}`;
  const heading = `${paint.bold.underline(plain(view.path(file.path)))}  ${sides}`;
  return [heading, wrap(adviceOn(file, view), width), renderHunks(hunksBetween(file.from, file.to), view)].join('\n');
}

export function renderWaiting(files: Shown[], view: View): string {
  return blocks(
    ...files.map((file) => renderFile(file, view)),
    labelled(view, [
      ['Merge', files.some(canMerge) ? labCommand(view, 'updates --merge') : undefined],
      ['Dismiss', labCommand(view, 'updates --dismiss')],
    ]),
  );
}
