import { inspect } from 'node:util';
import type { ErrorRequestHandler } from 'express';
import { note } from '../diagnostics/notes.ts';
import type { Environment } from '../environment.ts';
import { problem, send } from '../http/results.ts';

/** The last error handler. It answers whatever the others have passed on. */
export function handleUnexpected(environment: Environment): ErrorRequestHandler {
  // Express knows an error handler by its four parameters, so `_next` has to stay.
  return (thrown: unknown, _req, res, _next) => {
    const error =
      thrown instanceof Error ? thrown : new Error(`Something other than an Error was thrown: ${inspect(thrown)}`);
    note(res, { err: error });

    if (res.headersSent) {
      // Only a broken connection tells the client that the half it has is not the whole.
      res.destroy();
    } else if (environment === 'development') {
      const result = problem(500, error.message);
      send(res, { ...result, body: { ...result.body, stack: error.stack } });
    } else {
      send(res, problem(500, 'Something went wrong on our side.'));
    }
  };
}
