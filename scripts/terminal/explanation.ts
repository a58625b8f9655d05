// One failed check in full: everything that it sent and called, and what the learner's code did with it.
import type { CheckResult } from '../engine/result.ts';
import type { Exchange, TraceEvent } from '../engine/trace.ts';
import { indentedBody } from '../present/failure.ts';
import { callLines, pathLines } from '../present/path.ts';
import { blocks, count, indent, wrap } from './layout.ts';
import { renderMessage } from './verdict.ts';
import { plain, type View } from './view.ts';

function sideLines(mark: string, first: string, headers: Record<string, string>, body: string | undefined): string[] {
  const headerLines = Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
  const bodyLines = body ? ['', ...indentedBody(body).trimEnd().split('\n')] : [];
  return [first, ...headerLines, ...bodyLines].map((line) => plain(`${mark} ${line}`).trimEnd());
}

function renderRequest({ request, response, path }: Exchange, { paint, width }: View): string {
  const sent = sideLines('>', `${request.method} ${request.path}`, request.headers, request.body);
  const received = response
    ? sideLines('<', `${response.status} ${response.statusText}`, response.headers, response.body)
    : ['< no answer'];
  const way = path
    ? plain(pathLines(path, { width: width - 4, isWhole: true }).join('\n'))
    : paint.dim('The service ran in a process of its own, where the lab cannot follow a request.');
  return blocks(paint.dim(sent.join('\n')), indent(way, '  '), paint.dim(received.join('\n')));
}

function renderEvents(events: TraceEvent[], view: View): string[] {
  const requests = events.filter(({ kind }) => kind === 'request');
  return events.map((event, index) => {
    if (event.kind === 'call') {
      const heading = events[index - 1]?.kind === 'call' ? '' : `${view.paint.bold('The check called')}\n`;
      return heading + indent(plain(callLines(event, { width: view.width - 2, isWhole: true }).join('\n')), '  ');
    }
    const heading = view.paint.bold(`Request ${requests.indexOf(event) + 1} of ${requests.length}`);
    const note = event.isShown ? view.paint.red('  The failure is about this one.') : '';
    return `${heading}${note}\n${indent(renderRequest(event, view), '  ')}`;
  });
}

/** The failure comes last, where it stays in sight in a terminal. */
export function renderExplanation({ name, message = '', trace, output }: CheckResult, view: View): string {
  const { paint, width } = view;
  const { events = [], omitted = 0 } = trace ?? {};
  return blocks(
    omitted > 0 && paint.dim(`The ${count(omitted, 'event')} before these are left out.`),
    ...renderEvents(events, view),
    events.length === 0 && paint.dim('This check got no further than the failure below, or it sends no requests.'),
    output && `${paint.bold('Your code printed')}\n${indent(plain(output), paint.dim('  │ '))}`,
    wrap(plain(name), width, `${paint.red('✗')} `),
    indent(renderMessage(message, view, width - 2), '  '),
  );
}
