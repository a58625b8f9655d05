import type { RequestHandler } from 'express';
import { allowedMethods } from '../http/allowed-methods.ts';
import type { Api } from '../http/api.ts';
import { problem, send } from '../http/results.ts';

/** Goes before the routes, since a group's filters would answer first. */
export function rejectWrongMethod(api: Api): RequestHandler {
  return (req, res, next) => {
    const allowed = allowedMethods(api, req.path);
    if (allowed.length === 0 || allowed.includes(req.method)) return next();
    send(res, problem(405, `This address does not take ${req.method}.`, { Allow: allowed.join(', ') }));
  };
}

/** Goes after the routes, where only a request that none has answered arrives. */
export const notFound: RequestHandler = (_req, res) => send(res, problem(404, 'There is nothing at this address.'));
