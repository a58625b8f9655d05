import type { RequestHandler } from 'express';
import type { Logger } from 'pino';
import { notesOn } from './notes.ts';
import { currentTraceId } from './scope.ts';

export function logRequests(logger: Logger): RequestHandler {
  return (req, res, next) => {
    const began = performance.now();
    // Read now: routers change the path as they go, and a listener may be called outside the scope.
    // The query string, the headers and the body are left out, since any of them can hold a credential.
    const request = { traceId: currentTraceId(), method: req.method, path: req.path };

    // Unlike `finish`, `close` also comes when the connection breaks.
    res.once('close', () => {
      const status = res.statusCode;
      const durationMs = Math.round((performance.now() - began) * 100) / 100;
      const aborted = !res.writableFinished;
      const { caller, err } = notesOn(res);
      const line = { ...request, caller, status, durationMs, aborted };
      const message = aborted ? 'Request broken off' : 'Request answered';

      if (status >= 400 && status < 500) logger.warn(line, message);
      else if (status >= 500 || err) logger.error({ ...line, err }, message);
      else logger.info(line, message);
    });
    next();
  };
}
