import type { RequestHandler } from 'express';
import { acceptedType } from './media.ts';
import { problem, send } from './results.ts';

/** A filter that refuses a client who accepts none of these types. The handler then picks one with `acceptedType`. */
export function offer(types: string[]): RequestHandler {
  return (req, res, next) => {
    // Unlike `set`, this keeps the Vary: Origin of CORS.
    res.vary('Accept');
    if (acceptedType(req, types)) return next();
    send(res, problem(406, `This comes as ${types.join(', ')}.`));
  };
}
