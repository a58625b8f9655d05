// The tabs beside the verdict.

import type { Task } from '../course/course.ts';
import { absentDiffs, describeAbsent } from '../course/solutions.ts';
import { diffHtml } from '../html/diff.ts';
import { type Html, html } from '../html/html.ts';
import { exchangeHtml, preformatted } from '../html/verdict.ts';
import { alsoTakenBack, describeBackup } from '../terminal/backups.ts';
import { compare } from '../workspace/compare.ts';
import { passedSince, startOf } from '../workspace/travel.ts';
import { button } from './controls.ts';
import { courseHtml } from './markdown.ts';
import { HTTP_FILE } from './service.ts';
import type { Site } from './site.ts';

export function hintsHtml(site: Site, task: Task): Html {
  const shown = site.workspace.hintsShown(task);
  const hints = task.hints
    .slice(0, shown)
    .map(
      (hint, index) =>
        html`<section class="card"><h2>Hint ${index + 1} of ${task.hints.length}</h2>${courseHtml(hint, task.step, site)}</section>`,
    );
  const next =
    shown < task.hints.length
      ? button(shown === 0 ? 'Show a hint' : 'Show the next hint', 'hint', { primary: true })
      : html`That was the last hint. <button type="button" data-tab="diff">Compare with the solution</button>`;
  return html`${shown === 0 && html`<p>The first hint asks a question, the second names what to use, and the third sketches the code.</p>`}${hints}<p class="actions">${next}</p>`;
}

export function diffPanelHtml({ workspace, series }: Site, task: Task): Html {
  const absent = describeAbsent(workspace.course.root, absentDiffs(workspace.course, task));
  if (absent) return html`<p class="note bad">${absent}</p>`;
  const differences = compare(workspace.folder, series.after(task), task.files);
  if (differences.length === 0) return html`<p>There are no differences from the solution of task ${task.id}.</p>`;
  return html`<p class="soft">Different is not wrong: only the check decides.</p>${differences.map((difference) => diffHtml(difference, 'Yours'))}`;
}

export function serviceHtml({ service }: Site): Html {
  const { state, port, run } = service;
  const origin = `http://localhost:${port}`;
  const states = {
    starting: html`<span class="pill">Starting…</span>`,
    running: html`<span class="pill good">Running</span>`,
    stopped: html`<span class="pill bad">Not running</span>`,
  };
  const output = service.output();
  return html`<h2>Your service ${states[state]}</h2>
<p>It is at <code>${origin}</code> for every task, and each save restarts it.</p>
<p class="actions"><a class="button primary" id="swagger" href="${origin}/docs" target="_blank" rel="noreferrer">Open Swagger UI</a>${button(`Run ${HTTP_FILE}`, 'http')}</p>
${run?.sent.map(({ title, exchange }) => html`<section class="card"><h2>${title}</h2>${exchangeHtml(exchange)}</section>`)}
${run?.fault && html`<p class="note bad">${run.fault}</p>`}
${run?.sent.length === 0 && !run.fault && html`<p class="note">${HTTP_FILE} has no requests yet.</p>`}
${output && html`<h2>What it printed</h2>${preformatted(output)}`}`;
}

export function historyHtml({ workspace }: Site, task: Task): Html {
  const { backups } = workspace;
  const [last, start] = [backups.nextToUndo(), startOf(workspace, task)];
  const restoring = (id: number) => ({ subject: id, question: `Restore backup ${id}?` });
  const rows = backups
    .list()
    .toReversed()
    .map(
      (backup) =>
        html`<li><span>${backup.id}. ${describeBackup(backup)}</span>${button(html`Restore<span class="unseen"> backup ${backup.id}</span>`, 'undo', { ...restoring(backup.id), id: `do-undo-${backup.id}` })}</li>`,
    );
  return html`<h2>Start again</h2><p>Each of these backs your files up first.</p>
<p class="actions">${start && button('Reset to my own earlier code', 'reset', { question: `Restore all your files as they were when task ${task.id} began?${alsoTakenBack(passedSince(workspace, task, start))}` })}
${button('Start here from the reference', 'goto', { question: `Replace your files with the reference at the start of task ${task.id}?` })}
${last && button('Undo the last of these', 'undo', restoring(last.id))}</p>
<h2>Backups</h2><ul class="backups">${rows}</ul>`;
}
