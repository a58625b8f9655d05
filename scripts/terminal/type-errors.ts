import type { TypeNotes } from '../engine/type-errors/relevance.ts';
import type { ExplainedProblem } from '../engine/type-errors/report.ts';
import { count, cut, indent, wrap } from './layout.ts';
import { renderMessage } from './verdict.ts';
import { plain, type View } from './view.ts';

/** How many errors get a line each, after the first. */
const MOST_BRIEF = 2;

export function headingOf({ errors, role }: TypeNotes): string {
  if (role === 'warning') return `Warning: the checks pass, but the code has ${count(errors.length, 'type error')}`;
  return count(errors.length, role === 'more' ? 'more type error' : 'type error');
}

export function placeOf({ file, line, column }: ExplainedProblem): string {
  return `${file}:${line}:${column}`;
}

/** The line of code, and a mark under the place. Far along a line, the view moves right to keep the place in sight. */
export function excerptOf({ source, line, column = 1 }: ExplainedProblem, width = 100): string[] {
  if (!source?.trim() || column > source.length + 1) return [];
  const gutter = `${line} | `;
  const room = width - gutter.length;
  const before = plain(source.slice(0, column - 1)).trimStart();
  const kept = before.length > room * 0.7 ? `…${before.slice(-Math.floor(room / 2))}` : before;
  const code = cut(kept + plain(source.slice(column - 1)).trimEnd(), room);
  return [gutter + code, `${'| '.padStart(gutter.length)}${' '.repeat(kept.length)}^`];
}

/** The first error with its line of code, and the others in brief, so that a failure still fits on the screen. */
export function renderTypeErrors(notes: TypeNotes, view: View): string {
  const { paint } = view;
  const width = view.width - 4;
  const [first, ...others] = notes.errors;
  if (!first) return notes.notChecked ? paint.dim(wrap(plain(notes.notChecked), view.width, '  ')) : '';

  const brief = others
    .slice(0, MOST_BRIEF)
    .map(({ file, line, message }) => paint.dim(cut(plain(`${file}:${line}  ${message}`), width)));
  const more = others.length - brief.length;
  const rows = [
    renderMessage(first.message, view, width),
    paint.underline(plain(placeOf({ ...first, file: view.path(first.file) }))),
    ...excerptOf(first, width),
    ...brief,
    ...(more > 0 ? [paint.dim(`… and ${more} more, which --json has`)] : []),
  ];
  return `${paint.yellow(wrap(headingOf(notes), view.width, '  ! '))}\n${indent(rows.join('\n'), '    ')}`;
}
