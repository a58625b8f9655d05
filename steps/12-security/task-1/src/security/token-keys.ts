// A token is verified either with a shared secret, or with the public keys that an identity provider publishes.
import { createRemoteJWKSet, errors, type JWTVerifyGetKey } from 'jose';
import { z } from 'zod';
import { StorageUnavailableError } from '../errors/storage.ts';
import { ALGORITHM, type JwtSettings, keyOf } from './jwt.ts';

const PUBLIC_KEY_ALGORITHMS = [
  'RS256',
  'RS384',
  'RS512',
  'PS256',
  'PS384',
  'PS512',
  'ES256',
  'ES384',
  'ES512',
  'EdDSA',
];
/** The provider's clock is not ours, and its token can seem to come from a moment ahead. */
const CLOCK_SKEW_SECONDS = 30;

/** Whoever could change the keys on their way could sign any token. */
function isSafeAddress(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const { protocol, hostname, username, password } = new URL(text);
  const isLocal = ['localhost', '127.0.0.1', '[::1]'].includes(hostname);
  return !username && !password && (protocol === 'https:' || (protocol === 'http:' && isLocal));
}

/** The section `jwt` of the settings. Without a key server, the service does not start unless it has a secret. */
export const jwtSettingsSchema = z
  .object({
    secret: z.string().default(''),
    jwksUrl: z
      .string()
      .refine(isSafeAddress, 'Expected an https:// URL with no password, or http:// on this machine')
      .optional(),
    issuer: z.string().min(1).default('course-catalog'),
    audience: z.string().min(1).default('course-catalog'),
  })
  .refine(({ secret, jwksUrl }) => secret.length >= 32 || (secret === '' && jwksUrl !== undefined), {
    path: ['secret'],
    error: 'Set CATALOG__JWT__SECRET to 32 or more random characters',
  });

/** To the client this is an outage like any other: its token may be good, and it should try again later. */
class KeyServerUnavailableError extends StorageUnavailableError {
  override name = 'KeyServerUnavailableError';
  override message = 'The keys cannot be fetched from jwt.jwksUrl.';
}

/** jose keeps the keys for ten minutes, and asks sooner for a key that it does not know. */
function keysAt(url: string): JWTVerifyGetKey {
  const keys = createRemoteJWKSet(new URL(url));
  const faultsOfToken = [errors.JWKSNoMatchingKey, errors.JWKSMultipleMatchingKeys, errors.JOSENotSupported];
  return (header, token) =>
    keys(header, token).catch((cause) => {
      throw faultsOfToken.some((fault) => cause instanceof fault) ? cause : new KeyServerUnavailableError({ cause });
    });
}

/** The key for `jwtVerify`, and the options that go with that kind of key. */
export interface TokenKeys {
  key: JWTVerifyGetKey;
  algorithms: string[];
  clockTolerance: number;
}

const known = new WeakMap<JwtSettings, TokenKeys>();

/** With a key server, the secret counts for nothing. */
export function tokenKeysOf(jwt: JwtSettings & { jwksUrl?: string }): TokenKeys {
  const keys =
    known.get(jwt) ??
    (jwt.jwksUrl
      ? { key: keysAt(jwt.jwksUrl), algorithms: PUBLIC_KEY_ALGORITHMS, clockTolerance: CLOCK_SKEW_SECONDS }
      : { key: () => keyOf(jwt), algorithms: [ALGORITHM], clockTolerance: 0 });
  known.set(jwt, keys);
  return keys;
}
