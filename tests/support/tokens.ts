import { createHmac } from 'node:crypto';

/** What every service is given as its `jwt` option or settings. Those from before step 12 ignore it. */
export const jwt = {
  secret: 'only the checks sign with this text of theirs',
  issuer: 'lab-issuer',
  audience: 'lab-audience',
};

/** A JWT for an admin. It is made here, and not by jose, so that it can also be made wrong. */
export function aToken(claims: object = {}, { secret = jwt.secret, alg = 'HS256' } = {}): string {
  const encode = (part: object) => Buffer.from(JSON.stringify(part)).toString('base64url');
  const exp = Math.floor(Date.now() / 1000) + 86_400;
  const payload = { sub: 'checker', role: 'admin', iss: jwt.issuer, aud: jwt.audience, exp, ...claims };
  const signed = `${encode({ alg, typ: 'JWT' })}.${encode(payload)}`;
  return `${signed}.${
    alg === 'none'
      ? ''
      : createHmac(`sha${alg.slice(2)}`, secret)
          .update(signed)
          .digest('base64url')
  }`;
}
