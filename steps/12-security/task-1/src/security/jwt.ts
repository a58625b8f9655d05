export interface JwtSettings {
  /** Whoever knows it can make tokens. */
  secret: string;
  /** Who makes the tokens: their `iss`. */
  issuer: string;
  /** Who they are meant for: their `aud`. */
  audience: string;
}

export const ALGORITHM = 'HS256';

export const roles = ['reader', 'editor', 'admin'] as const;

export function keyOf({ secret }: JwtSettings): Uint8Array {
  return new TextEncoder().encode(secret);
}
