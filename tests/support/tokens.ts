import { createHmac } from 'node:crypto';

/** What every service is given as its `jwt` option or settings. Those from before step 12 ignore it. */
export const jwt = {
  secret: 'only the checks sign with this text of theirs',
  issuer: 'lab-issuer',
  audience: 'lab-audience',
};

/** What a failure shows in place of a header's value. The checks' credentials would not work on the learner's own service. */
export const shownAs = new Map<string, string>();

/** A JWT for an admin. It is made here, and not by jose, so that it can also be made wrong. */
export function aToken(claims: object = {}, { secret = jwt.secret, alg = 'HS256' } = {}): string {
  const encode = (part: object) => Buffer.from(JSON.stringify(part)).toString('base64url');
  const exp = Math.floor(Date.now() / 1000) + 86_400;
  const payload = { sub: 'checker', role: 'admin', iss: jwt.issuer, aud: jwt.audience, exp, ...claims };
  const signed = `${encode({ alg, typ: 'JWT' })}.${encode(payload)}`;
  const token = `${signed}.${
    alg === 'none'
      ? ''
      : createHmac(`sha${alg.slice(2)}`, secret)
          .update(signed)
          .digest('base64url')
  }`;

  const isOrdinary = secret === jwt.secret && alg === 'HS256' && Object.keys(claims).every((name) => name === 'role');
  shownAs.set(
    `Bearer ${token}`,
    `Bearer ${isOrdinary && payload.role ? `${String(payload.role).toUpperCase()}_TOKEN` : 'SUCH_A_TOKEN'}`,
  );
  return token;
}

/** The header of a caller with this role, or with none. */
export function asRole(role: unknown): { authorization: string } {
  return { authorization: `Bearer ${aToken({ role })}` };
}

/** The header of a caller whose token is right in everything but its signature. */
export const forger = { authorization: `Bearer ${aToken({}, { secret: 'not the text that the checks sign with' })}` };

/** Takes away the admin's token that a client would send. */
export const anonymous = { authorization: undefined };

/** The values that the tasks put into config/settings.development.json. */
export const developmentSecrets = {
  jwt: 'development-only-and-known-to-everyone',
  apiKey: 'development-only-key-for-the-stats',
};
