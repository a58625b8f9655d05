import type { Request, RequestHandler } from 'express';
import { errors, type JWTPayload, jwtVerify } from 'jose';
import { note } from '../diagnostics/notes.ts';
import { requestSlot } from '../http/request-slot.ts';
import { send } from '../http/results.ts';
import { failed, type Outcome, succeeded } from '../outcome.ts';
import { invalidToken, missingToken } from './challenges.ts';
import type { JwtSettings } from './jwt.ts';
import { tokenKeysOf } from './token-keys.ts';

export const caller = requestSlot<JWTPayload>('caller', 'authenticate');

/** The open methods are listed, and not the closed ones, so that a new kind of write starts out closed. */
export function isRead({ method }: Request): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'OPTIONS';
}

async function verify(token: string, jwt: JwtSettings | undefined): Promise<Outcome<JWTPayload, 'invalid'>> {
  if (!jwt) return failed('invalid', 'this service takes none');
  const { issuer, audience } = jwt;
  const { key, algorithms, clockTolerance } = tokenKeysOf(jwt);
  try {
    // The token names its own algorithm, so the service has to say which ones it takes.
    const { payload } = await jwtVerify(token, key, {
      algorithms,
      clockTolerance,
      issuer,
      audience,
      requiredClaims: ['exp'],
    });
    return succeeded(payload);
  } catch (error) {
    // jose names the claim that is at fault, and never the value that it expected.
    if (error instanceof errors.JOSEError) return failed('invalid', error.message);
    throw error;
  }
}

/** Lets reads through, and writes that have a valid token. With no settings, no token is valid. */
export function authenticate(jwt: JwtSettings | undefined): RequestHandler {
  return async (req, res, next) => {
    if (isRead(req)) return next();

    const token = /^Bearer +(\S+)$/i.exec(req.get('Authorization') ?? '')?.[1];
    if (!token) return send(res, missingToken());

    const claims = await verify(token, jwt);
    if (!claims.ok) return send(res, invalidToken(claims.message));

    caller.set(req, claims.value);
    note(res, { caller: claims.value.sub });
    next();
  };
}
