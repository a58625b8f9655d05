import type { Exchange } from '../engine/trace.ts';
import { pathLines } from '../present/path.ts';
import type { HttpRequest, HttpResponse } from './send.ts';

const MOST_BODY_CHARACTERS = 4000;
const TELLING_HEADERS =
  /^(content-type|location|allow|link|retry-after|www-authenticate|x-total-count|content-range|content-disposition|deprecation|sunset|vary)$/;

const USUAL_TYPES = /^application\/(problem\+)?json/;

const ENTITIES: Record<string, string> = { '#39': "'", quot: '"', lt: '<', gt: '>', amp: '&' };

function cut(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

export function toExchange(
  { method, url, headers, body }: HttpRequest,
  response?: HttpResponse,
  most = MOST_BODY_CHARACTERS,
): Exchange {
  return {
    request: {
      method,
      path: url,
      headers,
      body: body === undefined ? undefined : cut(String(body), most),
    },
    response: response && {
      status: response.status,
      statusText: response.statusText,
      headers: response.headers,
      body: cut(response.text, most),
    },
  };
}

function bodyLine(body: string, width: number): string {
  // All that Express's own error page has to say is in its <pre>.
  const gist =
    /^<!DOCTYPE html>[\s\S]*<pre>([\s\S]*?)(<br>|<\/pre>)/
      .exec(body)?.[1]
      ?.replace(/&(#39|quot|lt|gt|amp);/g, (all, name) => ENTITIES[name] ?? all) ?? body;
  return cut(gist.replace(/\s*\n\s*/g, ' ').trim(), width);
}

/** The request and the response in a few lines, marked as `curl -v` marks them, with the request's path between them. */
export function exchangeLines({ request, response, path }: Exchange, width = 200, beside?: string): string[] {
  const headerLines = (headers: Record<string, string>, keep: (name: string) => boolean) =>
    Object.entries(headers).flatMap(([name, value]) => (keep(name) ? [cut(`${name}: ${value}`, width)] : []));

  const sent = [
    `${request.method} ${request.path}`,
    ...headerLines(request.headers, (name) => name !== 'content-type' || request.headers[name] !== 'application/json'),
    ...(request.body ? [bodyLine(request.body, width)] : []),
  ];
  // Beside a path there is little room, so what the failure says anyway, or what is as expected, is left out.
  const isAboutType = !path || /content.type/i.test(beside ?? '');
  const isErrorPage = !isAboutType && path.steps.at(-1)?.name === 'Express';
  const isTelling = (name: string) => {
    if (name !== 'content-type') return TELLING_HEADERS.test(name);
    return response?.body !== '' && (isAboutType || !(isErrorPage || USUAL_TYPES.test(response?.headers[name] ?? '')));
  };
  const received = response
    ? [
        `${response.status} ${response.statusText}`,
        ...headerLines(response.headers, isTelling),
        ...(response.body && !(isErrorPage && beside) ? [bodyLine(response.body, width)] : []),
      ]
    : ['no answer'];
  const way = path ? pathLines(path, { width, beside }) : [];
  return [...sent.map((line) => `> ${line}`), ...way.map((line) => ` ${line}`), ...received.map((line) => `< ${line}`)];
}
