import { createHash, timingSafeEqual } from 'node:crypto';
import type { RequestHandler } from 'express';
import { problem, send } from '../http/results.ts';

export const API_KEY_HEADER = 'X-API-Key';

/** `timingSafeEqual` throws for two lengths. Hashes all have one length, which hides the key's too. */
const hashOf = (text: string) => createHash('sha256').update(text).digest();

/** With no key, nobody gets in. */
export function requireApiKey(key: string | undefined): RequestHandler {
  return (req, res, next) => {
    if (key && timingSafeEqual(hashOf(key), hashOf(req.get(API_KEY_HEADER) ?? ''))) return next();
    send(res, problem(401, `Send a valid key in the header ${API_KEY_HEADER}.`, { 'WWW-Authenticate': 'ApiKey' }));
  };
}
