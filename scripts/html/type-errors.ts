import type { TypeNotes } from '../engine/type-errors/relevance.ts';
import type { ExplainedProblem, TypeReport } from '../engine/type-errors/report.ts';
import { count } from '../terminal/layout.ts';
import { excerptOf, headingOf, placeOf } from '../terminal/type-errors.ts';
import { type Html, html } from './html.ts';
import { messageHtml, preformatted } from './verdict.ts';

const MOST_SHOWN = 10;
/** What the page's panel holds on one line. A line that wraps would leave the mark under the wrong word. */
const CODE_WIDTH = 60;

export function typeErrorsPill({ errors }: TypeReport): Html {
  return html`${errors.length > 0 && html`<span class="pill warn">${count(errors.length, 'type error')}</span>`}`;
}

function errorHtml(error: ExplainedProblem): Html {
  return html`${messageHtml(error.message)}${preformatted([placeOf(error), ...excerptOf(error, CODE_WIDTH)].join('\n'))}`;
}

/** The first error is open, and the others are folded away. */
export function typeErrorsHtml(notes: TypeNotes): Html {
  const [first, ...others] = notes.errors.slice(0, MOST_SHOWN);
  if (!first) return html`${notes.notChecked && html`<p class="soft">${notes.notChecked}</p>`}`;
  const unlisted = notes.errors.length - MOST_SHOWN;
  return html`<div class="type-errors"><p><b>${headingOf(notes)}</b></p>${errorHtml(first)}${
    others.length > 0 &&
    html`<details><summary>${notes.errors.length - 1} more</summary>${others.map(errorHtml)}${unlisted > 0 && html`<p class="soft">… and ${unlisted} more.</p>`}</details>`
  }</div>`;
}
