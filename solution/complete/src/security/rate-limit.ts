import type { RequestHandler } from 'express';
import { rateLimit } from 'express-rate-limit';
import { problem, send } from '../http/results.ts';

export interface RateLimit {
  limit: number;
  windowSeconds: number;
}

/** Counts by `req.ip`, in this process's memory. Each call makes counters of its own. */
export function limitRate({ limit, windowSeconds }: RateLimit): RequestHandler {
  return rateLimit({
    limit,
    windowMs: windowSeconds * 1000,
    standardHeaders: 'draft-7',
    legacyHeaders: false,
    // Its checks warn of a header that any client can send.
    validate: { forwardedHeader: false },
    // It has set Retry-After by now.
    handler: (_req, res) => send(res, problem(429, `The limit is ${limit} requests in ${windowSeconds} seconds.`)),
  });
}
