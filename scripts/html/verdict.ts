import type { CheckResult } from '../engine/result.ts';
import type { Exchange } from '../engine/trace.ts';
import { exchangeLines } from '../http-file/show.ts';
import { plain } from '../terminal/view.ts';
import { type Html, html } from './html.ts';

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

export function exchangeHtml(exchange: Exchange): Html {
  const lines = exchangeLines(exchange, 1500);
  const side = (mark: string) =>
    preformatted(lines.flatMap((line) => (line.startsWith(mark) ? line.slice(2) : [])).join('\n'));
  return html`<dl class="exchange"><dt>Request</dt><dd>${side('>')}</dd><dt>Response</dt><dd>${side('<')}</dd></dl>`;
}

/** Why a check failed, with the request and the response that it is about. */
export function failureHtml({ message = '', exchange }: CheckResult): Html {
  return html`<div class="failure">${messageHtml(message)}${exchange && exchangeHtml(exchange)}</div>`;
}
