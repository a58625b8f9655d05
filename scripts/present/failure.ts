// What the terminal, the pages and the feedback files all say about a failed check.
import type { CheckResult } from '../engine/result.ts';
import type { Exchange } from '../engine/trace.ts';
import { parseJson } from '../http-file/send.ts';
import { exchangeLines } from '../http-file/show.ts';
import { callLines } from './path.ts';

/** The evidence comes between the two: first what was wrong, then what the code did, and then why. */
export function messageAndCause({ message = '', cause }: CheckResult): [message: string, cause: string | undefined] {
  return cause && message.endsWith(cause) ? [message.slice(0, -cause.length).trimEnd(), cause] : [message, undefined];
}

/** The request with its path, or else the check's own call of a repository. */
export function evidenceLines(
  { exchange, call, message }: Pick<CheckResult, 'exchange' | 'call' | 'message'>,
  width = 200,
): string[] {
  if (exchange) return exchangeLines(exchange, width, message);
  return call ? ['The check called:', ...callLines(call, { width }).map((line) => `  ${line}`)] : [];
}

/** A body as it is, but with its JSON indented. */
function indentedBody(body: string): string {
  if (/[\0\ufffd]/.test(body)) return '(The body is not text.)';
  const value = parseJson(body);
  // Parsing could hide what is wrong with it, such as a repeated key or a number that is too large.
  const isFaithful = typeof value === 'object' && JSON.stringify(value) === body.trim();
  return isFaithful ? JSON.stringify(value, null, 2) : body;
}

function sideLines(first: string, headers: Record<string, string>, body: string | undefined): string[] {
  const headerLines = Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
  return [first, ...headerLines, ...(body ? ['', ...indentedBody(body).trimEnd().split('\n')] : [])];
}

/** The request and the response with every header and their whole bodies. */
export function wholeSides({ request, response }: Exchange): { sent: string[]; received: string[] } {
  return {
    sent: sideLines(`${request.method} ${request.path}`, request.headers, request.body),
    received: response
      ? sideLines(`${response.status} ${response.statusText}`, response.headers, response.body)
      : ['no answer'],
  };
}

export const NOTHING_TRACED = 'This check sent no request and called no repository before it failed.';

export function omittedText(omitted: number): string {
  return `These are the check's last requests and calls. Earlier ones are left out: ${omitted}.`;
}

/** A command that gets the same answer from the learner's running service, if there is one. It needs no quoting. */
export function curlFor(exchange: Exchange | undefined, platform: NodeJS.Platform, port = 3000): string | undefined {
  if (!exchange?.isRepeatable) return undefined;
  const { method, path } = exchange.request;
  const flags = { GET: '-i', HEAD: '-I' }[method] ?? `-i -X ${method}`;
  return `${platform === 'win32' ? 'curl.exe' : 'curl'} ${flags} localhost:${port}${path}`;
}
