// What `try` prints.
import type { Task } from '../course/course.ts';
import { bodyExcerpt, MOST_BODY_LINES, shorten, tellingHeaders } from '../engine/try/excerpt.ts';
import { type Answered, type Comparison, isMet, type TryEvent } from '../engine/try/run.ts';
import { describeClaim } from '../engine/try/statement.ts';
import type { ServiceEvent } from '../engine/try/workspace.ts';
import { highlight } from './highlight.ts';
import { blocks, count, indent, labelled, wrap } from './layout.ts';
import { renderMarkdown } from './markdown.ts';
import { checkCommand, labCommand, plain, type View } from './view.ts';

const MOST_LOG_LINES = 12;

export function renderTryHeading({ id, title }: Task, { paint }: View): string {
  return paint.bold(`Task ${id}  ${title}`);
}

export function renderNoRequests(markdown: string, view: View): string {
  const sentence = 'This task has no requests for the lab to send.';
  return blocks(
    wrap(markdown ? `${sentence} Its instructions say to try this instead.` : sentence, view.width),
    renderMarkdown(markdown, view),
  );
}

function renderStarting({ reason, settings }: Extract<ServiceEvent, { kind: 'starting' }>, view: View): string {
  const variables = Object.entries(settings).map(([name, value]) => `${name}=${value}`);
  const causes = {
    settings: `These requests need the setting ${variables.join(' and ')}`,
    restart: 'These requests need a restart in between',
    log: 'These requests are about the log',
  };
  const cause = reason ? causes[reason] : 'Your service is not running';
  const text = `${cause}, so the lab starts a fresh copy of ${reason ? 'your service' : 'it'}, and stops it afterwards.`;
  return view.paint.dim(wrap(text, view.width));
}

function renderLog(log: string | undefined, { paint }: View): string {
  if (log === undefined) return '';
  if (log === '') return paint.dim('Your service printed nothing.');
  const lines = plain(log).split('\n');
  const more =
    lines.length > MOST_LOG_LINES ? [paint.dim(`… and ${count(lines.length - MOST_LOG_LINES, 'more line')}`)] : [];
  return `${paint.dim('Your service printed:')}\n${indent([...lines.slice(0, MOST_LOG_LINES).map(shorten), ...more].join('\n'), '  ')}`;
}

function renderExchange(answered: Answered, { paint }: View): string {
  const { request, response } = answered;
  const header = ([name, value]: [string, string]) => shorten(`${name}: ${value.replace(/^(Bearer .{16}).+/, '$1…')}`);
  const sent = [
    `${request.method} ${request.url}`,
    ...Object.entries(request.headers).map(header),
    ...(request.body === undefined ? [] : String(request.body).split('\n')),
  ];

  const { form, lines, above, below } = bodyExcerpt(answered);
  const text = plain(lines.join('\n'));
  const omitted = (number: number) =>
    number > 0 ? [paint.dim(`… ${count(number, 'more line')} (at most ${MOST_BODY_LINES} are shown)`)] : [];
  const body = form === 'summary' ? `(${text})` : form === 'json' ? highlight(text, 'json', paint) : text;
  const colour = response.status >= 500 ? paint.red : response.status >= 400 ? paint.yellow : paint.green;
  const received = [
    colour.bold(plain(`${response.status} ${response.statusText}`)),
    ...tellingHeaders(answered).map(header).map(plain),
    ...omitted(above),
    ...(lines.length > 0 ? body.split('\n') : []),
    ...omitted(below),
  ];
  const marked = (mark: string, own: string[]) => own.map((line) => `${paint.dim(mark)} ${line}`.trimEnd());
  return [...marked('>', sent.map(plain)), ...marked('<', received)].join('\n');
}

function renderComparison({ before, after, later }: Answered, { paint, width }: View): string {
  const words = (comparison: Comparison) => plain(comparison.map(({ claim }) => describeClaim(claim)).join(', '));
  const line = (mark: string, text: string) => wrap(text, width - 2, `${mark} `);
  if (isMet(after)) return line(paint.green('✓'), `As it should be after the task: ${words(after)}`);
  if (later && isMet(later)) return line(paint.green('✓'), `As it should be since a later task: ${words(later)}`);

  const untrue = after.filter(({ isTrue }) => !isTrue);
  const cause = isMet(before)
    ? 'This is still the answer from before the task.'
    : untrue.length < after.length && `This part is not true yet: ${words(untrue)}`;
  const expected = line(paint.red('✗'), `After the task it should be: ${words(after)}`);
  return cause ? `${expected}\n${indent(wrap(cause, width - 4), '  ')}` : expected;
}

export function renderTryEvent(event: ServiceEvent | TryEvent, view: View): string {
  const { paint, width } = view;
  const titled = (title: string, ...parts: string[]) => `${paint.bold(title)}\n${indent(blocks(...parts), '  ')}`;
  switch (event.kind) {
    case 'running':
      return paint.dim(wrap(`The requests go to your running service, at ${event.origin}.`, width));
    case 'starting':
      return renderStarting(event, view);
    case 'settings-refused':
      return blocks(
        wrap(
          'Your service did not start with that setting, which is normal before the task. So it runs without it.',
          width,
        ),
        paint.dim(indent(wrap(plain(event.refusal).replace(/\n+/g, '\n'), width - 2), '  ')),
      );
    case 'answered': {
      const notes = event.notes.map((note) => paint.dim(wrap(plain(note), width - 2))).join('\n');
      return titled(
        event.title,
        renderExchange(event, view),
        notes,
        renderLog(event.log, view),
        renderComparison(event, view),
      );
    }
    case 'unanswered':
      return titled(
        event.title,
        wrap(plain(event.reason), width - 2, `${paint.red('✗')} `),
        renderLog(event.log || undefined, view),
      );
    case 'left-behind': {
      const titles = event.titles.map((title) => `"${plain(title)}"`).join(' and ');
      return paint.dim(
        wrap(`The lab could not delete what these requests have created, so your catalog still has ${titles}.`, width),
      );
    }
  }
}

function tally(met: number, total: number): string {
  if (total === 1) return met === 1 ? 'The request gets' : 'The request does not yet get';
  if (met === total) return total === 2 ? 'Both requests get' : `All ${total} requests get`;
  if (met === 0) return 'So far, no request gets';
  return `${total - met} of the ${total} requests ${total - met === 1 ? 'does' : 'do'} not yet get`;
}

export function renderTrySummary(task: Task, met: number, total: number, view: View): string {
  const { paint, width } = view;
  const isDone = met === total;
  const sentence = wrap(`${tally(met, total)} the answer that the task asks for.`, width);
  return blocks(
    isDone ? paint.green(sentence) : paint.yellow(sentence),
    labelled(view, [
      ['Read', isDone ? undefined : labCommand(view, `task ${task.id}`)],
      ['Check', checkCommand(view, task.id)],
    ]),
  );
}
