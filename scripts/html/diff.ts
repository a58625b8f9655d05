import type { StructuredPatchHunk } from 'diff';
import { NOT_SHOWN } from '../terminal/diff.ts';
import { plain } from '../terminal/view.ts';
import type { FileDifference } from '../workspace/compare.ts';
import { type Html, html } from './html.ts';

const MOST_ROWS = 300;
const LONGEST_LINE = 400;

interface Line {
  number: number;
  text: string;
  kind: 'same' | 'removed' | 'added';
}

/** Pairs each run of removed lines with the added ones that follow it. */
export function sideBySideRows({ oldStart, newStart, lines }: StructuredPatchHunk): [Line?, Line?][] {
  const [left, right]: [(Line | undefined)[], (Line | undefined)[]] = [[], []];
  let [oldNumber, newNumber] = [oldStart, newStart];
  const level = () => {
    left.length = right.length = Math.max(left.length, right.length);
  };

  for (const line of lines) {
    const [mark, text] = [line[0], line.slice(1)];
    if (mark === ' ') level();
    if (mark === ' ' || mark === '-') left.push({ number: oldNumber++, text, kind: mark === ' ' ? 'same' : 'removed' });
    if (mark === ' ' || mark === '+') right.push({ number: newNumber++, text, kind: mark === ' ' ? 'same' : 'added' });
  }
  level();
  return Array.from(left, (line, index) => [line, right[index]]);
}

function cells(line: Line | undefined): Html {
  if (!line) return html`<td><td class="none">`;
  const text = plain(line.text.slice(0, LONGEST_LINE));
  // The elements say to a screen reader what the colours say to the eye.
  if (line.kind === 'removed') return html`<td>${line.number}<td class="removed"><del>${text}</del>`;
  return line.kind === 'added'
    ? html`<td>${line.number}<td class="added"><ins>${text}</ins>`
    : html`<td>${line.number}<td>${text}`;
}

/** `own` is the heading over the learner's side. */
export function diffHtml({ path, hunks }: FileDifference, own: string): Html {
  if (typeof hunks === 'string') return html`<p><code>${path}</code>: ${NOT_SHOWN[hunks]}</p>`;
  const rows = hunks.flatMap((hunk, index) => [
    ...(index > 0 ? [html`<tr class="gap"><td colspan="4">⋯`] : []),
    ...sideBySideRows(hunk).map(([left, right]) => html`<tr>${cells(left)}${cells(right)}`),
  ]);
  const more =
    rows.length > MOST_ROWS && html`<tr class="gap"><td colspan="4">… and ${rows.length - MOST_ROWS} more lines`;
  return html`<table class="diff"><caption>${path}</caption><col class="number"><col><col class="number"><col>
<thead><tr><th colspan="2">${own}<th colspan="2">Solution<tbody>${rows.slice(0, MOST_ROWS)}${more}</table>`;
}
