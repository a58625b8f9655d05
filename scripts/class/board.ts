// The instructor's page, and the projector's, which is never given a name to show.
import type { Course } from '../course/course.ts';
import { type Content, type Html, html } from '../html/html.ts';
import type { Parts } from '../html/live.ts';
import { livePageHead } from '../html/server.ts';
import { count } from '../terminal/layout.ts';
import { plain } from '../terminal/view.ts';
import type { Learner } from './store.ts';

const MOST_LISTED = 5;

/** Someone who has changed no code yet is reading, for this long. After that they may not know how to begin. */
const READING_MINUTES = 5;

/** What the projector may know of a learner. */
type Anonymous = Pick<Learner, 'current' | 'failing' | 'hand'>;

const minutesSince = (time: number) => Math.floor((Date.now() - time) / 60_000);
const forHowLong = (since: number) => (minutesSince(since) < 1 ? 'under 1 min' : `${minutesSince(since)} min`);
const isWaiting = ({ hand }: Anonymous) => hand !== undefined && !hand.isAnswered;

function listOr(title: string, items: Html[], otherwise: string): Html {
  return html`<h2>${title}</h2>${items.length > 0 ? html`<ol tabindex="0" id="list-${title.replaceAll(' ', '-')}">${items}</ol>` : html`<p class="soft">${otherwise}</p>`}`;
}

function whereabouts({ name, current, failing, tasks }: Learner): Html {
  const hints = (current && tasks[current]?.hints) || 0;
  const trouble = failing && (failing.isUntouched ? 'no code changed yet' : plain(failing.check));
  const facts = [current && `Task ${current}`, trouble, hints > 0 && count(hints, 'hint')];
  return html`<span><b><bdi>${name}</bdi></b><small>${facts.filter(Boolean).join(' · ')}</small></span>`;
}

function handsHtml(learners: Learner[], base: string): Html {
  const queue = learners.filter(isWaiting).sort((a, b) => (a.hand?.since ?? 0) - (b.hand?.since ?? 0));
  const item = (learner: Learner) =>
    html`<li>${whereabouts(learner)}<span class="pill warn">${forHowLong(learner.hand?.since ?? 0)}</span><button type="button" id="hand-${learner.id}" data-post="${base}/hands/${learner.id}">Lower<span class="unseen"> the hand of ${learner.name}</span></button>`;
  return listOr('Raised hands', queue.map(item), 'Nobody is waiting.');
}

function stuckHtml(learners: Learner[]): Html {
  const stuck = learners
    .filter(({ failing }) => !failing?.isUntouched || minutesSince(failing.since) >= READING_MINUTES)
    .flatMap((learner) => (learner.failing ? { learner, since: learner.failing.since } : []))
    .sort((a, b) => a.since - b.since);
  const item = ({ learner, since }: (typeof stuck)[number]) =>
    html`<li>${whereabouts(learner)}<span class="pill ${minutesSince(since) >= 10 ? 'bad' : 'warn'}">${forHowLong(since)}</span>`;
  return listOr('Stuck longest', stuck.slice(0, MOST_LISTED).map(item), 'Nobody is stuck.');
}

/** It takes two to share one, which also keeps one learner's made-up text off the projector. */
function sharedHtml(learners: Anonymous[]): Html {
  const counts = new Map<string, number>();
  for (const { current, failing } of learners) {
    const key = failing && !failing.isUntouched && current && `${current} ${plain(failing.check)}`;
    if (key) counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  const shared = [...counts].filter(([, number]) => number > 1).sort((a, b) => b[1] - a[1]);
  const items = shared
    .slice(0, MOST_LISTED)
    .map(([check, number]) => html`<li><span>${check}</span><span class="pill warn">${number} people</span>`);
  return listOr('Shared failures', items, 'No two people fail the same check.');
}

/** The tasks that somebody is on. */
function tasksHtml<Who extends Anonymous>({ tasks }: Course, learners: Who[], show: (here: Who[]) => Content): Html {
  const places = [
    ...tasks.map(({ id, title }) => ({
      id,
      label: `${id} ${title}`,
      here: learners.filter(({ current }) => current === id),
    })),
    {
      id: 'other',
      label: 'On a task that only a newer lab has',
      here: learners.filter(({ current }) => current && !tasks.some(({ id }) => id === current)),
    },
    { id: 'done', label: 'No task left', here: learners.filter(({ current }) => current === null) },
    { id: 'new', label: 'Not heard from yet', here: learners.filter(({ current }) => current === undefined) },
  ];

  const rows = places
    .filter(({ here }) => here.length > 0)
    .map(
      ({ id, label, here }) =>
        html`<tr data-task="${id}"><th scope="row">${label}<td class="count">${here.length}<td>${show(here)}`,
    );
  return html`<h2>Learners by task</h2>${rows.length > 0 ? html`<table class="tasks">${rows}</table>` : html`<p class="soft">Nobody has joined yet.</p>`}`;
}

function totalsHtml(learners: Anonymous[]): Html {
  return html`${count(learners.length, 'learner')} · ${count(learners.filter(isWaiting).length, 'hand')} up`;
}

/** `base` is the board's own address. */
export function boardParts(course: Course, learners: Learner[], base: string): Parts {
  const chip = (learner: Learner) =>
    html`<li class="pill ${isWaiting(learner) && 'warn'}" data-learner="${learner.id}"><bdi>${learner.name}</bdi>${isWaiting(learner) && ' · hand up'}`;
  return {
    totals: () => totalsHtml(learners),
    hands: () => handsHtml(learners, base),
    stuck: () => stuckHtml(learners),
    shared: () => sharedHtml(learners),
    tasks: () => tasksHtml(course, learners, (here) => html`<ul class="people">${here.map(chip)}</ul>`),
  };
}

export function projectorParts(course: Course, learners: Anonymous[]): Parts {
  return {
    totals: () => totalsHtml(learners),
    tasks: () =>
      tasksHtml(
        course,
        learners,
        (here) => html`<progress aria-hidden="true" max="${learners.length}" value="${here.length}"></progress>`,
      ),
    shared: () => sharedHtml(learners),
  };
}

/** With `projector`, the address of that view, it is the instructor's page. */
export function boardPage(
  parts: Parts,
  { base, joinLine, projector }: { base: string; joinLine: string; projector?: string },
): Html {
  const card = (id: string) => html`<section class="card" id="${id}">${parts[id]?.()}</section>`;
  return html`${livePageHead('Class board', 'board')}
<body class="${!projector && 'projector'}" data-events="${base}/events"><main>
<header><h1>Class board</h1><p id="totals">${parts.totals?.()}</p>
${projector && html`<a class="button" href="${projector}" target="_blank">Projector view</a><a class="button" href="${base}/class.csv">Export CSV</a>`}</header>
<p id="offline" class="note bad" role="alert" hidden>The board has stopped. Start it again, and this page and the learners will catch up.</p>
<p class="note join">To join, in the lab's folder: <code>${joinLine}</code></p>
${projector ? html`<div class="columns">${['hands', 'stuck', 'shared'].map(card)}</div>${card('tasks')}` : html`<div class="columns">${['tasks', 'shared'].map(card)}</div>`}
<p class="soft">These results are self-reported by the learners' own machines. Marks come from <code>lab grade</code>.</p>
</main></body></html>`;
}

export function classTable({ tasks }: Course, learners: Learner[]): (string | number)[][] {
  const row = ({ name, current, failing, heardAt, hasLeft, tasks: own }: Learner) => [
    name,
    current ?? '',
    Object.values(own).filter(({ status }) => status === 'passed').length,
    Object.values(own).reduce((sum, { hints }) => sum + hints, 0),
    failing?.check ?? '',
    new Date(heardAt).toISOString(),
    hasLeft ? 'yes' : 'no',
    ...tasks.map(({ id }) => own[id]?.status ?? 'todo'),
  ];
  return [
    ['name', 'current_task', 'passed', 'hints', 'failing_check', 'last_heard', 'left', ...tasks.map(({ id }) => id)],
    ...learners.map(row),
  ];
}
