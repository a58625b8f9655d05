import type { Exchange } from '../engine/protocol.ts';
import type { HttpRequest, HttpResponse } from './send.ts';

const MOST_BODY_CHARACTERS = 4000;
const TELLING_HEADERS =
  /^(content-type|location|allow|link|retry-after|www-authenticate|x-total-count|content-range|content-disposition|deprecation|sunset|vary)$/;

function cut(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

export function toExchange({ method, url, headers, body }: HttpRequest, response?: HttpResponse): Exchange {
  return {
    request: {
      method,
      path: url,
      headers,
      body: body === undefined ? undefined : cut(String(body), MOST_BODY_CHARACTERS),
    },
    response: response && {
      status: response.status,
      statusText: response.statusText,
      headers: response.headers,
      body: cut(response.text, MOST_BODY_CHARACTERS),
    },
  };
}

function bodyLine(body: string, width: number): string {
  // All that Express's own error page has to say is in its <pre>.
  const gist = /^<!DOCTYPE html>[\s\S]*<pre>([\s\S]*?)(<br>|<\/pre>)/.exec(body)?.[1] ?? body;
  return cut(gist.replace(/\s*\n\s*/g, ' ').trim(), width);
}

/** The request and the response in a few lines, marked as `curl -v` marks them. */
export function exchangeLines({ request, response }: Exchange, width = 200): string[] {
  const headerLines = (headers: Record<string, string>, keep: (name: string) => boolean) =>
    Object.entries(headers).flatMap(([name, value]) => (keep(name) ? [cut(`${name}: ${value}`, width)] : []));

  const sent = [
    `${request.method} ${request.path}`,
    ...headerLines(request.headers, (name) => name !== 'content-type' || request.headers[name] !== 'application/json'),
    ...(request.body ? [bodyLine(request.body, width)] : []),
  ];
  const received = response
    ? [
        `${response.status} ${response.statusText}`,
        ...headerLines(
          response.headers,
          (name) => TELLING_HEADERS.test(name) && (name !== 'content-type' || response.body !== ''),
        ),
        ...(response.body ? [bodyLine(response.body, width)] : []),
      ]
    : ['no answer'];
  return [...sent.map((line) => `> ${line}`), ...received.map((line) => `< ${line}`)];
}
