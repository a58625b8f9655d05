// A request's path through the learner's code, drawn as stops on a line.
import type { Act, Call, Mounted, RequestPath, Step } from '../engine/trace.ts';
import { folded, outcomeText, placeText, statementText } from '../present/path.ts';
import { type Html, html } from './html.ts';

const TONES: Record<Act['kind'], string> = {
  next: '',
  skipped: '',
  answered: 'answered',
  'passed-error': 'warn',
  returned: 'warn',
  unfinished: 'warn',
  threw: 'bad',
};

function titleHtml({ name, place }: Mounted): Html {
  return html`<b>${name}</b> <span class="soft">${placeText(place)}</span>`;
}

export function callHtml(call: Call): Html {
  const sql = call.sql.map((statement) => `\n  SQL ${statementText(statement)}`);
  return html`<pre>${call.name}(${call.args.join(', ')})${sql}\n→ ${outcomeText(call)}</pre>`;
}

function stepHtml({ acts, calls, ...step }: Step, number: number, isWhole: boolean): Html {
  const did = acts.map(({ kind, text }) => html` <span class="pill ${TONES[kind]}">${text}</span>`);
  const where = acts.map(
    ({ place, code, before = [], isMinor }) =>
      place &&
      (isWhole || !(isMinor || step.isMinor)) &&
      html`<pre><span class="soft">${[placeText(place), ...before].join('\n')}</span>\n${code?.trim()}</pre>`,
  );
  return html`<li><span class="stop">${number}</span><div>${titleHtml(step)}${did}${calls.map(callHtml)}${where}</div></li>`;
}

function asideHtml(sign: string, content: Html): Html {
  return html`<li class="aside"><span class="stop" aria-hidden="true">${sign}</span><div>${content}</div></li>`;
}

function routesHtml(routes: Mounted[]): Html {
  if (routes.length === 0) return html`The app has no routes.`;
  return html`No route matches. The app has these:<ul>${routes.map((route) => html`<li>${titleHtml(route)}</li>`)}</ul>`;
}

export function pathHtml({ steps, notReached, routes }: RequestPath, isWhole: boolean): Html {
  const entries = isWhole ? steps.map((step, index) => ({ number: index + 1, step })) : folded(steps);
  const stops = entries.map((entry) =>
    'names' in entry
      ? asideHtml('⋮', html`<span class="soft">${entry.names.length} passed it on: ${entry.names.join(', ')}</span>`)
      : stepHtml(entry.step, entry.number, isWhole),
  );
  const missed = notReached.map((each) =>
    asideHtml('–', html`${titleHtml(each)} <span class="pill">not reached</span>`),
  );
  return html`<ol class="path">${stops}${missed}${routes && asideHtml('–', routesHtml(routes))}</ol>`;
}
