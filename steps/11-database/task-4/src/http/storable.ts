// PostgreSQL cannot store the character U+0000, and no database can store half of a surrogate pair. JSON can carry both.
import type { RequestHandler } from 'express';
import { z } from 'zod';
import { problem, send } from './results.ts';

/** In place of `z.string()`, for text that will be stored. */
export const storableText = z
  .string()
  .refine(
    (text) => !text.includes('\0') && !/\p{Surrogate}/u.test(text),
    'Must not contain U+0000 or half a surrogate pair',
  );

/** For ids and searches, which reach the database too. */
export const refuseNulInUrl: RequestHandler = (req, res, next) => {
  if (!req.url.includes('%00')) return next();
  send(res, problem(400, 'The address must not contain %00.'));
};
