import type { ErrorRequestHandler } from 'express';
import { note } from '../diagnostics/notes.ts';
import { type Result, send } from '../http/results.ts';

/** An error handler that answers one kind of error, and passes every other on. */
export function handlerFor<Known extends Error>(
  kind: new (...args: never[]) => Known,
  toResult: (error: Known) => Result,
): ErrorRequestHandler {
  return (error: unknown, _req, res, next) => {
    if (!(error instanceof kind) || res.headersSent) return next(error);
    note(res, { err: error });
    send(res, toResult(error));
  };
}
