// What became of a token's signature. The learner's code catches jose's errors, so a request's path does not show that.
import { onTestFinished, vi } from 'vitest';
import type { Response } from '../response.ts';
import { noteOf, position, type Trail } from '../trace/record.ts';

const verdicts = new WeakMap<Trail, boolean>();

/** jose verifies with Web Crypto. This notes the outcome for each request, until the check ends. */
export function watchSignatures(): void {
  const verify = crypto.subtle.verify.bind(crypto.subtle);
  const spy = vi.spyOn(crypto.subtle, 'verify').mockImplementation(async (...args) => {
    const trail = position.getStore()?.trail;
    const isRight = await verify(...args);
    if (trail) verdicts.set(trail, isRight);
    return isRight;
  });
  onTestFinished(() => spy.mockRestore());
}

/** Undefined if no signature was checked. */
function wasSignatureRight({ exchange }: Response): boolean | undefined {
  const trail = noteOf(exchange)?.inside?.trail;
  return trail && verdicts.get(trail);
}

export function whyValidWasRefused(response: Response): string {
  const isRight = wasSignatureRight(response);
  if (isRight === undefined)
    return 'jose never got as far as its signature. For that, `jwtVerify` must be called with the bare token, without "Bearer ", and with the key as the bytes that `keyOf(jwt)` gives.';
  return isRight
    ? 'jose found its signature right, so the options of `jwtVerify` or the code after it refused the token. Its issuer and audience are those in `jwt`.'
    : 'jose checked its signature with another key than the one that `keyOf(jwt)` gives.';
}

export function whyForgedGotIn(response: Response): string | undefined {
  const isRight = wasSignatureRight(response);
  if (isRight === undefined)
    return 'jose checked no signature for this request. Only `jwtVerify` does that, and decoding a token does not.';
  return isRight ? undefined : 'jose found the signature wrong, and the request went on all the same.';
}
