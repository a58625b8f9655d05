// Conditional requests, which step 11 explains. Every resource is judged here, in the order of RFC 9110, section 13.2.2.
import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import type { Request, Response } from 'express';
import { problem, type Result } from './results.ts';

/** Stands for the ETag of a resource that exists and has none. Only `*` matches it. */
export const UNTAGGED = '';

/** A tag can hold a comma, so the list cannot simply be split. */
function tagsIn(header: string): string[] {
  return header.match(/(?:W\/)?"[^"]*"|[^\s,]+/g) ?? [];
}

const isRead = ({ method }: IncomingMessage) => method === 'GET' || method === 'HEAD';
const isConditional = ({ headers }: IncomingMessage) => 'if-match' in headers || 'if-none-match' in headers;
const isWeak = (tag: string) => tag.startsWith('W/');

/**
 * The status for a request whose preconditions do not hold, or `undefined` if it may go ahead. `current` is the
 * resource's ETag, or `undefined` if there is no such resource. Two tags are equal if `essenceOf` gives the same for both.
 * The conditions on dates are ignored, as they must be where there is no Last-Modified.
 */
export function failedPrecondition(
  req: IncomingMessage,
  current: string | undefined,
  essenceOf = (tag: string) => tag,
): 304 | 412 | undefined {
  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch } = req.headers;
  const opaque = (tag: string) => essenceOf(isWeak(tag) ? tag.slice(2) : tag);

  function matches(header: string, comparison: 'strong' | 'weak'): boolean {
    if (current === undefined) return false;
    if (header.trim() === '*') return true;
    const isEqual = (tag: string) => opaque(tag) === opaque(current);
    if (comparison === 'weak') return tagsIn(header).some(isEqual);
    return !isWeak(current) && tagsIn(header).some((tag) => !isWeak(tag) && isEqual(tag));
  }

  if (ifMatch !== undefined && !matches(ifMatch, 'strong')) return 412;
  if (ifNoneMatch !== undefined && matches(ifNoneMatch, 'weak')) return isRead(req) ? 304 : 412;
  return undefined;
}

export function preconditionProblem() {
  return problem(412, 'The resource is not in the state that If-Match or If-None-Match asks for.');
}

/** The answer to a read, given the one that it would get with no preconditions. A route group asks this for its handlers. */
export function conditionalResult(req: Request, res: Response, result: Result): Result {
  // Preconditions come before a Range, and after every other reason to refuse.
  const wasFound = result.status < 300 || result.status === 416;
  if (!isRead(req) || !isConditional(req) || !wasFound) return result;

  const etag = Object.entries(result.headers).find(([name]) => name.toLowerCase() === 'etag')?.[1] ?? res.get('ETag');
  const status = failedPrecondition(req, etag ?? UNTAGGED);
  if (status === 412) return preconditionProblem();
  if (status === 304 && (etag || result.body instanceof Readable)) {
    const kept = Object.entries(result.headers).filter(([name]) => !/^content-(?!location)/i.test(name));
    return { status, body: undefined, headers: Object.fromEntries(kept) };
  }

  // Express gives any other answer a weak ETag as it sends it, and then asks `req.fresh`. Left alone, that is false for
  // every request with Cache-Control: no-cache, which `fetch` adds to each conditional one.
  Object.defineProperty(req, 'fresh', { get: () => failedPrecondition(req, res.get('ETag') ?? UNTAGGED) === 304 });
  return result;
}
