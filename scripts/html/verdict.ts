import type { CheckResult } from '../engine/result.ts';
import type { Exchange, Trace } from '../engine/trace.ts';
import { exchangeLines } from '../http-file/show.ts';
import { messageAndCause, NOTHING_TRACED, omittedText, wholeSides } from '../present/failure.ts';
import { plain } from '../terminal/view.ts';
import { type Html, html } from './html.ts';
import { callHtml, pathHtml } from './path.ts';

export function preformatted(text: string): Html {
  return html`<pre>${plain(text)}</pre>`;
}

/** A check's message: sentences, with `code` in them, and indented lines that stay as they are. */
export function messageHtml(message: string): Html {
  const pieces = plain(message).match(/(?:^ {2}.*\n?)+|^\S.*/gm) ?? [];
  const sentence = (text: string) =>
    text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? html`<code>${part}</code>` : part));
  return html`${pieces.map((piece) => (piece.startsWith('  ') ? preformatted(piece.replace(/^ {2}/gm, '').trimEnd()) : html`<p>${sentence(piece)}</p>`))}`;
}

function sidesHtml(sent: string[], way: Html | undefined, received: string[]): Html {
  return html`<dl class="exchange"><dt>Request</dt><dd>${preformatted(sent.join('\n'))}</dd>${way && html`<dt>Its path through your code</dt><dd>${way}</dd>`}<dt>Response</dt><dd>${preformatted(received.join('\n'))}</dd></dl>`;
}

export function exchangeHtml(exchange: Exchange): Html {
  const lines = exchangeLines({ ...exchange, path: undefined }, 1500);
  const side = (mark: string) => lines.flatMap((line) => (line.startsWith(mark) ? line.slice(2) : []));
  return sidesHtml(side('>'), exchange.path && pathHtml(exchange.path, false), side('<'));
}

/** Why a check failed, with the request or the call that it is about. */
export function failureHtml(check: CheckResult): Html {
  const [message, cause] = messageAndCause(check);
  const { exchange, call } = check;
  const evidence = exchange
    ? exchangeHtml(exchange)
    : call && html`<dl class="exchange"><dt>The check called</dt><dd>${callHtml(call)}</dd></dl>`;
  return html`<div class="failure">${messageHtml(message)}${evidence}${cause && messageHtml(cause)}</div>`;
}

/** Everything that a check sent and called. The request that its failure is about is open. */
export function traceHtml({ events, omitted }: Trace): Html {
  const items = events.map((event) => {
    if (event.kind === 'call') return html`<li>${callHtml(event)}</li>`;
    const { request, response, path, isShown } = event;
    const { sent, received } = wholeSides(event);
    const summary = `${request.method} ${request.path} → ${response?.status ?? 'no answer'}`;
    return html`<li><details${isShown && html` open`}><summary><code>${summary}</code></summary>${sidesHtml(sent, path && pathHtml(path, true), received)}</details></li>`;
  });
  if (items.length === 0) return html`<p class="soft">${NOTHING_TRACED}</p>`;
  return html`<section class="trace"><h3>All that this check did</h3>${omitted > 0 && html`<p class="soft">${omittedText(omitted)}</p>`}<ol start="${omitted + 1}">${items}</ol></section>`;
}
