// What steps 7 and 12 promise for every request, and so for each route that a later task adds.
import { expect } from 'vitest';
import { type Client, onPurpose } from './client.ts';
import type { CourseRepository } from './data.ts';
import { eventually } from './eventually.ts';
import { lines } from './failure.ts';
import { aLog } from './log.ts';
import { type Middleware, middleware, whyNotRefused, whyNotRun } from './slips/mounting.ts';
import './matchers.ts';
import { hex } from './random.ts';
import { serve } from './service.ts';
import { aToken } from './tokens.ts';

interface Route {
  method?: string;
  path: string;
  headers?: Record<string, string>;
  body?: Buffer;
  /** What it answers when all is well. */
  status: number;
}

/** In production, the route is behind the log, helmet, CORS and the limiter. A read of it needs no token. */
export async function expectProtected(courses: CourseRepository, route: Route, options: object = {}): Promise<void> {
  const { method = 'GET', path, body, status } = route;
  const name = `${method} ${path}`;
  const [origin, secret, token, log] = [`https://${hex(8)}.example`, hex(16), aToken(), aLog()];
  const api = await serve(courses, {
    ...options,
    environment: 'production',
    logger: log.logger,
    corsOrigins: [origin],
    rateLimit: { limit: 2, windowSeconds: 600 },
  });
  const authorization = method === 'GET' ? undefined : `Bearer ${token}`;
  const ask = (from: string) =>
    api.raw(method, `${path}?key=${secret}`, body, { ...route.headers, authorization, origin: from });

  const response = await ask(origin);

  expect(response).toHaveStatus(status, { 401: 'A read needs no token.' });
  const { headers } = response;
  const missing = (wanted: Middleware, requirement: string) => lines(requirement, whyNotRun(wanted, response));
  expect(headers['x-content-type-options'], missing(middleware.helmet, `${name} lacks helmet's headers.`)).toBe(
    'nosniff',
  );
  expect(headers['content-security-policy'] ?? '', `${name} needs its Content-Security-Policy.`).toMatch(
    /script-src|default-src/,
  );
  expect(headers['access-control-allow-origin'], missing(middleware.cors, `${name} must allow a listed origin.`)).toBe(
    origin,
  );
  const exposed = headers['access-control-expose-headers']?.toLowerCase().split(/\s*,\s*/) ?? [];
  for (const header of ['Location', 'ETag', 'Link', 'X-Total-Count', 'Retry-After'])
    expect(exposed, `${header} must still be exposed to browsers, as in 12.5.`).toContain(header.toLowerCase());

  await eventually(
    () => log.lines.some((line) => line.path === path),
    () => missing(middleware.log, `${name} was not logged.`),
  );
  expect(
    log.lines.filter((line) => line.path === path),
    `${name} must be one line in the log, as every request is.`,
  ).toMatchObject([{ method, status }]);
  for (const credential of [secret, token])
    expect(JSON.stringify(log.lines), 'No header or query string may be logged.').not.toContain(credential);

  const { headers: forStranger } = await ask(`https://${hex(8)}.example`);
  expect(forStranger['access-control-allow-origin'], `${name} must allow only the listed origins.`).toBeUndefined();
  expect(await ask(origin)).toBeProblem(429, {
    [status]: (third) =>
      lines(
        'The rate limit is 2, and this is the third request. It covers this route too.',
        whyNotRefused(middleware.limiter, third),
      ),
  });
}

/** An address of a route group refuses a method that it does not have. */
export async function expectNoPost(api: Client, path: string): Promise<void> {
  expect(onPurpose(await api.post(path))).toBeProblem(405, {
    404: 'A wrong method must be a 405 here, as it is at every address that a route group declares.',
  });
}
