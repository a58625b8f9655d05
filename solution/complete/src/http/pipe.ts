import type { Readable } from 'node:stream';
import type { Response } from 'express';

/** `pipe` reads only as fast as the client does, but it passes on neither an error nor the client's leaving. */
export function pipeTo(res: Response, body: Readable): void {
  res.once('close', () => body.destroy());
  body.once('error', (error) => {
    // Or a browser would save the problem as the file.
    if (!res.headersSent) res.removeHeader('Content-Disposition');
    res.req.next?.(error);
  });

  // Node drops the body of an answer to HEAD, so nothing would slow the reading down.
  if (res.req.method === 'HEAD') res.end();
  else body.pipe(res);
}
