import { partsOf, type Step, stepOf, type Task } from '../course/course.ts';
import { isTask } from '../course/select.ts';
import { type Html, html } from '../html/html.ts';
import type { Parts } from '../html/live.ts';
import { livePageHead } from '../html/server.ts';
import { isDone, type Standing } from '../workspace/progress.ts';
import { mark } from './controls.ts';
import { courseHtml } from './markdown.ts';
import { diffPanelHtml, hintsHtml, historyHtml, serviceHtml } from './panels.ts';
import type { Site } from './site.ts';
import { checksHtml, handHtml, statusHtml } from './verdict.ts';

const TABS = {
  read: 'Instructions',
  checks: 'Checks',
  hints: 'Hints',
  diff: 'Solution',
  service: 'Service',
  history: 'History',
};

const MARKS: Record<Standing, Html> = {
  passed: mark('✓', 'good', 'Passed'),
  stale: mark('✓', 'soft', 'Passed before your latest change'),
  broken: mark('!', 'bad', 'Passed once, and fails now'),
  skipped: mark('»', 'soft', 'Skipped'),
  failed: mark('•', 'warn', 'In progress'),
  todo: mark('', 'todo', 'To do'),
};

export function addressOf(place: Task | Step): string {
  return isTask(place) ? `/tasks/${place.id}` : `/steps/${place.number}`;
}

function navHtml({ workspace }: Site, here: Task | Step): Html {
  const standingOf = workspace.standings();
  const link = (place: Task | Step, content: Html) =>
    html`<a id="to${addressOf(place)}" class="${!isTask(place) && 'step'}" href="${addressOf(place)}"${place === here && html` aria-current="page"`}>${content}</a>`;
  const stepItem = (step: Step) =>
    html`<li>${link(step, html`${step.number}. ${step.title}`)}${step.tasks.length > 0 && html`<ol>${step.tasks.map((task) => html`<li>${link(task, html`${MARKS[standingOf(task)]}<span>${task.id} ${task.title}</span>`)}`)}</ol>`}`;

  return html`${partsOf(workspace.course).map(({ title, steps, tasks }) => {
    const done = tasks.map(standingOf).filter(isDone).length;
    return html`<h2>${title} <span>${done} of ${tasks.length}</span></h2><progress aria-label="${title}" max="${tasks.length}" value="${done}"></progress><ol>${steps.map(stepItem)}</ol>`;
  })}`;
}

export function partsOfPage(site: Site, here: Task | Step): Parts {
  const common = { hand: () => handHtml(site), nav: () => navHtml(site, here) };
  if (!isTask(here)) return common;
  return {
    status: () => statusHtml(site, here),
    checks: () => checksHtml(site, here),
    hints: () => hintsHtml(site, here),
    diff: () => diffPanelHtml(site, here),
    service: () => serviceHtml(site),
    history: () => historyHtml(site, here),
    ...common,
  };
}

function taskMain(site: Site, task: Task, parts: Parts): Html {
  const step = stepOf(site.workspace.course, task);
  const tabs = Object.entries(TABS);
  return html`<main>
<div class="tabs" role="tablist" aria-label="Task ${task.id}">${tabs.map(([name, label]) => html`<button type="button" role="tab" id="tab-${name}" data-tab="${name}" aria-controls="${name}">${label}</button>`)}</div>
<article id="read" tabindex="0">
<p class="kicker"><a href="${addressOf(step)}">Step ${step.number}: ${step.title}</a> · about ${task.minutes} min</p>
<h1>${task.id} ${task.title}</h1>
<ul class="files" aria-label="Files to edit">${task.files.map((file) => html`<li><code>${file}</code>`)}</ul>
${courseHtml(task.instructions, task.step, site)}
</article>
${tabs.slice(1).map(([name]) => html`<div class="panel" id="${name}" role="tabpanel" aria-labelledby="tab-${name}" tabindex="0">${parts[name]?.()}</div>`)}
</main>`;
}

function stepMain(site: Site, step: Step): Html {
  const next = step.tasks[0] ?? site.workspace.course.steps.find(({ number }) => number > step.number);
  return html`<main class="alone"><article id="read" tabindex="0">
<p class="kicker">Step ${step.number}</p>
<h1>${step.title}</h1>
${courseHtml(step.text, step.number, site)}
${next && html`<p class="actions"><a class="button primary" href="${addressOf(next)}">${isTask(next) ? `Start task ${next.id}` : `On to step ${next.number}`}</a></p>`}
</article></main>`;
}

export function pageHtml(site: Site, here: Task | Step): Html {
  const parts = partsOfPage(site, here);
  const task = isTask(here) ? here : undefined;
  return html`${livePageHead(`${task?.id ?? `Step ${here.number}:`} ${here.title}`, 'lab')}
<body data-task="${task?.id}" data-events="${addressOf(here)}/events">
<header>
<a class="skip button" href="#read">Skip to the text</a>
<button type="button" id="menu" popovertarget="nav">Steps</button>
<a class="brand" href="/"><i aria-hidden="true">{}</i><span>Course Catalog Lab</span></a>
<div id="status" role="status">${parts.status?.()}</div>
<div id="hand">${parts.hand?.()}</div>
<p id="news" role="status"></p>
<p id="offline" role="alert" hidden>The lab has stopped. Start it again in your terminal, and this page will go on.</p>
</header>
<nav id="nav" aria-label="Steps" popover>${parts.nav?.()}</nav>
${isTask(here) ? taskMain(site, here, parts) : stepMain(site, here)}
<dialog aria-labelledby="question"><form method="dialog"><p id="question"></p>
<p class="actions"><button value="no">Cancel</button><button value="yes" class="primary">Go ahead</button></p></form></dialog>
</body></html>`;
}
