import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import type { RequestHandler } from 'express';

/** Version 00 of W3C Trace Context. An id of nothing but zeros is not valid. */
const TRACEPARENT = /^00-(?!0{32})([\da-f]{32})-(?!0{16})[\da-f]{16}-[\da-f]{2}$/;

const scopes = new AsyncLocalStorage<{ traceId: string }>();

/** Everything that runs for this request from here on, across every `await`, sees the same scope. */
export const openScope: RequestHandler = (req, _res, next) => {
  const traceId = TRACEPARENT.exec(req.get('traceparent') ?? '')?.[1] ?? randomUUID().replaceAll('-', '');
  scopes.run({ traceId }, next);
};

/** `undefined` outside a request. */
export function currentTraceId(): string | undefined {
  return scopes.getStore()?.traceId;
}
