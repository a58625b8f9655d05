import type { RequestHandler } from 'express';
import type { Clock } from '../hosting/clock.ts';
import { problem, send } from '../http/results.ts';

/** Clients should move on from `deprecatedAt`, which can lie ahead. From `sunsetAt`, the version no longer answers. */
export interface Retirement {
  deprecatedAt?: Date;
  sunsetAt?: Date;
}

export function isGone({ sunsetAt }: Retirement, clock: Clock): boolean {
  return sunsetAt !== undefined && clock.now() >= sunsetAt;
}

/** The first filter of an old version's group. `successor` is the prefix of the version to move to. */
export function retire(retirement: Retirement, successor: string, clock: Clock): RequestHandler {
  const { deprecatedAt, sunsetAt } = retirement;
  return (_req, res, next) => {
    // The two RFCs chose different formats.
    if (deprecatedAt) res.set('Deprecation', `@${Math.floor(deprecatedAt.getTime() / 1000)}`);
    if (sunsetAt) res.set('Sunset', sunsetAt.toUTCString());
    if (deprecatedAt || sunsetAt) res.append('Link', `<${successor}>; rel="successor-version"`);

    if (!isGone(retirement, clock)) return next();
    // A browser would keep a 410 for ever, and the date may yet be put off.
    send(res, problem(410, `This version has been retired. Use ${successor}.`, { 'Cache-Control': 'no-store' }));
  };
}
