// Names the usual slips, from what was observed.
import type { Express } from 'express';
import type { Exchange } from '../../scripts/engine/protocol.ts';
import type { HttpResponse } from '../../scripts/http-file/send.ts';
import { hasRoute, type Trail } from './express-probe.ts';
import { lines } from './failure.ts';
import { describeThrown } from './thrown.ts';

const PREFIX = '/api/courses';

export function describeSilence({ lastStop = '', hasFailed }: Trail): string {
  if (hasFailed)
    return 'An error handler neither answered nor passed the error on. It must call `send(res, …)` or `next(error)`.';
  const isNamed = !/^(<anonymous>|handle|router|bound .*|)$/.test(lastStop);
  return lines(
    isNamed && `It got as far as \`${lastStop}\`.`,
    'In plain Express, returning a value sends nothing, and nor does `res.status(…)` alone. Answer with `res.json(…)` or ' +
      '`send(res, …)`. Middleware that does not answer must call `next()`.',
  );
}

function describeMissingRoute(app: Express, method: string, path: string): string {
  const pattern = path.replace(/[\da-f]{8}-[\da-f-]{27}/g, ':id');
  const lead = `No route answers ${method} ${pattern}.`;
  if (path.startsWith(PREFIX)) {
    if (hasRoute(app, method, PREFIX + path))
      return `${lead} The prefix is written twice: inside a group, a path starts after ${PREFIX}.`;
    if (hasRoute(app, method, path.slice('/api'.length))) return `${lead} There is one without the /api at the start.`;
  }
  if (hasRoute(app, method, `/api${path}`)) return `${lead} There is one under /api, where this one does not belong.`;
  if (hasRoute(app, method, path.slice(1))) return `${lead} Its path must start with a slash.`;
  if (pattern !== path && hasRoute(app, method, pattern.replaceAll(':id', 'id')))
    return `${lead} A parameter needs a colon: \`:id\`.`;
  return `${lead} Add it, or check its method and path.`;
}

export function causeOf(app: Express, { request, response }: Exchange, { thrown }: Trail): string | undefined {
  const status = response?.status ?? 0;
  const [path = ''] = request.path.split('?');
  if (thrown && status >= 500) return describeThrown('Your code threw', thrown.value);
  if ((status === 404 || status === 405) && !hasRoute(app, request.method, path))
    return describeMissingRoute(app, request.method, path);
  return undefined;
}

export function slipInBody({ status, text }: HttpResponse): string | undefined {
  if (status >= 300 || status === 204) return undefined;
  if (text === '{}') return 'That usually means a missing `await`: a promise becomes {} in JSON.';
  if (/^\{"status":\d+,.*"headers":\{/.test(text))
    return 'A result was sent as the body. Write `send(res, result)`, not `res.json(result)`.';
  return undefined;
}
