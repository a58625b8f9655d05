// The parts of the page that show a verdict.
import { readLink } from '../class/link.ts';
import type { Task } from '../course/course.ts';
import { type CheckResult, firstMessage, shownFailure, type TaskResult } from '../engine/result.ts';
import type { SessionState } from '../engine/session.ts';
import { besideVerdict } from '../engine/type-errors/relevance.ts';
import { type Html, html } from '../html/html.ts';
import { typeErrorsHtml, typeErrorsPill } from '../html/type-errors.ts';
import { failureHtml, messageHtml, preformatted, traceHtml } from '../html/verdict.ts';
import { curlFor } from '../present/failure.ts';
import { isReached, wayOnFrom } from './actions.ts';
import { button, mark } from './controls.ts';
import type { Site } from './site.ts';

function tally({ status, checks }: TaskResult): string {
  if (status === 'error') return 'Your code does not run';
  return `${checks.filter((check) => check.status === 'passed').length} of ${checks.length} checks pass`;
}

function pills({ checking, verdict, types, regressions }: SessionState): Html {
  const outcome =
    checking || !verdict
      ? html`<span class="pill">${checking ? 'Checking…' : 'Not checked'}</span>`
      : html`<span class="pill ${verdict.result.status === 'passed' ? 'good' : 'bad'}" data-run="${verdict.run}">${tally(verdict.result)}</span>`;
  return html`${
    regressions.length > 0 &&
    html`<span class="pill bad">This broke ${regressions
      .map(({ id }) => id)
      .slice(0, 3)
      .join(', ')}</span>`
  }
${types && typeErrorsPill(types)}${outcome}`;
}

export function statusHtml({ session }: Site, task: Task | undefined): Html {
  return session.state.task === task ? pills(session.state) : html``;
}

export function handHtml({ workspace }: Site): Html {
  const link = readLink(workspace);
  if (!link) return html``;
  return button(link.hand ? 'Lower your hand' : 'Ask for help', 'hand', {
    subject: link.hand ? 'down' : 'up',
    primary: Boolean(link.hand),
  });
}

function checkHtml(check: CheckResult, isShown: boolean, { view, service }: Site): Html {
  const sign = check.status === 'passed' ? mark('✓', 'good', 'Passes') : mark('✗', 'bad', 'Fails');
  const output = check.output && preformatted(check.output);
  if (check.status === 'passed') return html`<li>${sign}<span>${check.name}</span>${output}</li>`;

  const curl = curlFor(check.exchange, view.platform, service.port);
  const why = html`${failureHtml(check)}${curl && html`<dl class="exchange"><dt>Try it</dt><dd>${preformatted(curl)}</dd></dl>`}${check.trace && traceHtml(check.trace)}`;
  const shown = isShown ? why : html`<details><summary class="soft">Why it fails</summary>${why}</details>`;
  return html`<li>${sign}<span>${check.name}</span>${shown}${output}</li>`;
}

function elsewhereHtml(site: Site, task: Task): Html {
  const current = site.workspace.currentTask();
  if (isReached(site, task) || !current)
    return html`<p>This task is not being checked just now.</p><p class="actions">${button('Check it', 'check', { primary: true })}</p>`;
  const question = `Replace your files with the reference at the start of task ${task.id}?`;
  return html`<h2>You are reading ahead</h2><p>Your task is <a href="/tasks/${current.id}">${current.id} ${current.title}</a>. This one builds on those before it.</p>
<p class="actions">${button('Start here from the reference', 'goto', { question, primary: true, id: 'do-goto-ahead' })}${button('Check my code as it is', 'check')}</p>`;
}

export function checksHtml(site: Site, task: Task): Html {
  const { state } = site.session;
  const notices = site.notices.map((notice) => html`<p class="note">${notice}</p>`);
  if (state.task !== task) return html`${notices}${elsewhereHtml(site, task)}`;
  const { verdict, checking, types, regressions } = state;
  if (!verdict)
    return html`${notices}<p class="soft">${checking ? 'Checking…' : 'The check could not start.'}</p>${!checking && button('Check again', 'check')}`;

  const { result, seed } = verdict;
  const hasPassed = result.status === 'passed';
  const shown = shownFailure(result);
  const broken = result.status === 'error' ? undefined : regressions[0];
  const next = hasPassed && wayOnFrom(site, task);
  return html`${notices}<h2>${hasPassed ? 'This task passes' : tally(result)}</h2>
<ul class="checks">${result.checks.filter(({ status }) => status !== 'skipped').map((check) => checkHtml(check, check === shown, site))}</ul>
${types && typeErrorsHtml(besideVerdict(types, task, result))}
<p class="actions">${next && html`<a class="button primary" id="go-on" href="${next}">Go on</a>`}${button('Check again', 'check')}${result.status === 'failed' && !verdict.inFull && button('Show in full', 'explain')}${!hasPassed && button('Skip this task', 'skip')}<span class="soft">Every save is checked. Seed ${seed}.</span></p>
${broken && html`<h2>This broke <a href="/tasks/${broken.id}">${broken.id} ${broken.title}</a></h2><div class="failure">${messageHtml(firstMessage(broken))}</div>`}`;
}
