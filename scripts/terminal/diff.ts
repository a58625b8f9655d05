import type { StructuredPatchHunk } from 'diff';
import type { Task } from '../course/course.ts';
import type { FileDifference } from '../workspace/compare.ts';
import { blocks, wrap } from './layout.ts';
import { plain, type View } from './view.ts';

export const NOT_SHOWN = {
  link: 'Yours is behind a link, which the lab does not follow.',
  binary: 'Yours is not a text file.',
  'too-far': 'The two are too far apart to show.',
};

/** The numbers are those of the learner's own lines. */
function renderHunk({ oldStart, lines }: StructuredPatchHunk, { paint }: View): string {
  let number = oldStart;
  return lines
    .map((line) => {
      const text = `${line[0]} ${plain(line.slice(1))}`.trimEnd();
      if (line.startsWith('+')) return `     ${paint.green(text)}`;
      return `${paint.dim(String(number++).padStart(4))} ${line.startsWith('-') ? paint.red(text) : text}`.trimEnd();
    })
    .join('\n');
}

export function renderHunks(hunks: FileDifference['hunks'], view: View): string {
  if (typeof hunks === 'string') return wrap(NOT_SHOWN[hunks], view.width);
  return hunks.map((hunk) => renderHunk(hunk, view)).join(`\n${view.paint.dim('   ⋮')}\n`);
}

function renderFile({ path, onlyIn, hunks }: FileDifference, view: View): string {
  const { paint } = view;
  const note = { workspace: '  only you have this file', solution: '  you do not have this file', both: '' }[
    onlyIn ?? 'both'
  ];
  return `${paint.bold.underline(plain(view.path(path)))}${paint.dim(note)}\n${renderHunks(hunks, view)}`.trimEnd();
}

export function renderDiff(task: Task, differences: FileDifference[], view: View): string {
  const { paint } = view;
  if (differences.length === 0) return wrap(`No differences from the solution of task ${task.id}.`, view.width);
  return blocks(
    `${paint.bold(`Task ${task.id}`)}  ${paint.red('- yours')}  ${paint.green('+ the solution')}`,
    ...differences.map((difference) => renderFile(difference, view)),
    paint.dim(wrap('Different is not wrong: only the check decides.', view.width)),
  );
}
