import type { RequestHandler } from 'express';
import { send } from '../http/results.ts';
import { caller, isRead } from './authenticate.ts';
import { missingRole } from './challenges.ts';

/** It lists who may, so a role that is unknown or missing may do nothing. */
export const authorize: RequestHandler = (req, res, next) => {
  if (isRead(req)) return next();
  const { role } = caller.get(req);
  const allowed = req.method === 'DELETE' ? ['admin'] : ['editor', 'admin'];
  if (allowed.some((each) => each === role)) return next();
  send(res, missingRole(allowed));
};
