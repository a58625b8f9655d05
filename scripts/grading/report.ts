import { join } from 'node:path';
import type { Course, Task } from '../course/course.ts';
import { shownFailure, type TaskResult } from '../engine/result.ts';
import { besideRun } from '../engine/type-errors/relevance.ts';
import { readText } from '../files/text.ts';
import { diffHtml } from '../html/diff.ts';
import { Html, html, pageHead } from '../html/html.ts';
import { typeErrorsHtml } from '../html/type-errors.ts';
import { failureHtml } from '../html/verdict.ts';
import { count } from '../terminal/layout.ts';
import type { Graded } from './grader.ts';
import type { Marks } from './marks.ts';

const MOST_COMMON = 10;

/** How often each check fails in a task that was begun, or was the first to fail. Tasks not reached would bury the list. */
export class FailureCounts {
  private readonly counts = new Map<string, { task: string; check: string; failed: number }>();

  add({ result }: Graded): void {
    const first = result.tasks.find(({ status }) => status !== 'passed');
    const begun = result.tasks.filter((task) => task.status === 'failed' && (task.score > 0 || task === first));
    for (const { id, title, score, checks } of begun) {
      // When all of a task's checks fail, they share one cause, and one row.
      const failed =
        score > 0 ? checks.filter(({ status }) => status === 'failed') : [{ name: `${title}: the whole task` }];
      for (const { name } of failed) {
        const key = `${id} ${name}`;
        this.counts.set(key, { task: id, check: name, failed: (this.counts.get(key)?.failed ?? 0) + 1 });
      }
    }
  }

  mostCommon(): { task: string; check: string; failed: number }[] {
    const order = ({ task, check }: { task: string; check: string }) => `${task} ${check}`;
    return [...this.counts.values()]
      .sort((a, b) => b.failed - a.failed || order(a).localeCompare(order(b), 'en', { numeric: true }))
      .slice(0, MOST_COMMON);
  }
}

function taskFailures(task: TaskResult, index: number): Html {
  const shown = shownFailure(task);
  const others = task.checks.filter((check) => check.status === 'failed' && check !== shown);
  return html`<h3 id="s${index}-${task.id}">${task.id} ${task.title}</h3>
${shown && html`<p>✗ ${shown.name}</p>${failureHtml(shown)}`}${others.length > 0 && html`<ul class="others soft">${others.map(({ name }) => html`<li>✗ ${name}`)}</ul>`}`;
}

/** One submission's part of the report. */
export function submissionHtml({ marks, result, code }: Graded, index: number, tasks: Task[]): Html {
  const failures = code ? result.tasks.filter(({ status }) => status !== 'passed') : [];
  const notes = besideRun(result, tasks);
  const typeErrors = notes && typeErrorsHtml(notes);
  const same = code?.asReference ?? [];
  return html`<details class="card submission"><summary><b>${marks.name}</b><span>${marks.score} of ${marks.maxScore}</span></summary>
<div id="s${index}">
${marks.note && html`<p class="note bad">${marks.note}</p>`}
${same.length > 0 && html`<p class="note">Equal to the reference: ${same.map((path, at) => html`${at > 0 && ', '}<code>${path}</code>`)}. That is what <code>goto</code> leaves, and a short task can have only one natural answer.</p>`}
${result.passed && html`<p>Every check passes.</p>${typeErrors}`}
${failures.map((task, at) => [taskFailures(task, index), at === 0 && typeErrors])}
${code && code.differences.length > 0 && html`<h3>Beside the solution of ${code.reached.id}</h3>${code.differences.map((difference) => diffHtml(difference, 'Submission'))}`}
</div></details>\n`;
}

function gridHtml(tasks: Task[], everyone: Marks[]): Html {
  const cell = (task: Task, points: number, index: number) =>
    points === task.points
      ? html`<td class="good">${points}`
      : html`<td class="${points > 0 ? 'warn' : 'zero'}"><a href="#s${index}-${task.id}">${points}</a>`;
  const row = ({ name, score, points, note, hasRun }: Marks, index: number) =>
    html`<tr><th scope="row"><a href="#s${index}">${name}</a>${hasRun && note && html`<small>${note}</small>`}<td class="total">${score}${
      hasRun
        ? tasks.map((task, at) => cell(task, points[at] ?? 0, index))
        : html`<td class="reason" colspan="${tasks.length}">${note}`
    }\n`;
  const passes = (task: Task, at: number) => everyone.filter(({ points }) => points[at] === task.points).length;

  return html`<div class="scroll" role="region" aria-label="Marks" tabindex="0"><table class="grid">
<thead><tr><th scope="col">Submission<th scope="col">Score${tasks.map(({ id, title }) => html`<th scope="col" title="${title}">${id}`)}
<tr class="soft"><th scope="row">Out of<td>${everyone[0]?.maxScore}${tasks.map(({ points }) => html`<td>${points}`)}
<tbody>${everyone.map(row)}
<tfoot><tr class="soft"><th scope="row">How many got full marks<td>${everyone.filter(({ score, maxScore }) => score === maxScore).length}${tasks.map((task, at) => html`<td>${passes(task, at)}`)}
</table></div>`;
}

/** The report, as far as the place where the submissions' own parts follow. It loads nothing, and has no script. */
export function reportStart(
  { root }: Course,
  tasks: Task[],
  seed: number,
  everyone: Marks[],
  failures: FailureCounts,
): Html {
  const styles = ['base.css', 'report.css'].map((file) => readText(join(root, 'scripts', 'browser', file))).join('');
  const head = html`<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<style>${new Html(styles)}</style>`;
  const scores = everyone.flatMap(({ score, hasRun }) => (hasRun ? score : [])).toSorted((a, b) => a - b);
  const median =
    ((scores[Math.floor((scores.length - 1) / 2)] ?? 0) + (scores[Math.floor(scores.length / 2)] ?? 0)) / 2;
  const common = failures.mostCommon();

  return html`${pageHead('Grades · Course Catalog Lab', head)}
<body><main>
<h1>Grades</h1>
<p class="soft">${count(everyone.length, 'submission')} · tasks ${tasks[0]?.id} to ${tasks.at(-1)?.id} · median ${Math.round(median * 100) / 100} of ${everyone[0]?.maxScore}${scores.length < everyone.length && ` among the ${scores.length} that ran`} · seed ${seed}</p>
<section class="card"><h2>The checks that fail most</h2>
${common.length === 0 ? html`<p class="soft">No check fails in a submission that ran.</p>` : html`<p class="soft">Counted in the first task that each submission fails, and wherever a task earned part of its marks.</p><table class="common">${common.map(({ task, check, failed }) => html`<tr><th scope="row">${task}<td>${check}<td><progress aria-hidden="true" max="${everyone.length}" value="${failed}"></progress><td>${failed}`)}</table>`}
</section>
<section class="card"><h2>Marks by task</h2>${gridHtml(tasks, everyone)}</section>
<h2>Submissions</h2>\n`;
}

export const REPORT_END = '</main></body></html>\n';
