// One failed check in full: everything that it sent and called, and what the learner's code did with it.
import type { CheckResult } from '../engine/result.ts';
import type { Exchange, TraceEvent } from '../engine/trace.ts';
import { NOTHING_TRACED, omittedText, wholeSides } from '../present/failure.ts';
import { callLines, pathLines } from '../present/path.ts';
import { blocks, indent, wrap } from './layout.ts';
import { renderMessage } from './verdict.ts';
import { plain, type View } from './view.ts';

function renderRequest(exchange: Exchange, { paint, width }: View): string {
  const { path } = exchange;
  const { sent, received } = wholeSides(exchange);
  const marked = (mark: string, lines: string[]) =>
    paint.dim(lines.map((line) => plain(`${mark} ${line}`).trimEnd()).join('\n'));
  const way = path
    ? plain(pathLines(path, { width: width - 4, isWhole: true }).join('\n'))
    : paint.dim(wrap('The service ran in a process of its own, where the lab cannot follow a request.', width - 4));
  return blocks(marked('>', sent), indent(way, '  '), marked('<', received));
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
    omitted > 0 && paint.dim(wrap(omittedText(omitted), width)),
    ...renderEvents(events, view),
    events.length === 0 && paint.dim(wrap(NOTHING_TRACED, width)),
    output && `${paint.bold('Your code printed')}\n${indent(plain(output), paint.dim('  │ '))}`,
    wrap(plain(name), width, `${paint.red('✗')} `),
    indent(renderMessage(message, view, width - 2), '  '),
  );
}
