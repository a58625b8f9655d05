import type { Request, RequestHandler, Response } from 'express';
import { rateLimit } from 'express-rate-limit';
import { hashOf } from './store.ts';

export function refuse(res: Response, status: number, message: string): void {
  res.status(status).json({ message });
}

/** Hashes are compared, so that the time taken says nothing about the secret. */
export const isSame = (given: string, secret: string) => hashOf(given) === hashOf(secret);

export function limit(most: number, seconds: number, keyGenerator?: (req: Request) => string): RequestHandler {
  const handler: RequestHandler = (_req, res) =>
    refuse(res, 429, `There were too many requests. Try again in ${seconds} s.`);
  return rateLimit({ limit: most, windowMs: seconds * 1000, keyGenerator, handler, validate: false });
}
