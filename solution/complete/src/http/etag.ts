import { hash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { failedPrecondition } from './preconditions.ts';
import type { Result } from './results.ts';

/** A strong ETag. Two forms of one version, such as JSON and HTML, must differ in `variant`. */
export function etagOf(version: number, variant?: string): string {
  return variant ? `"${version}-${variant}"` : `"${version}"`;
}

/**
 * Adds a strong ETag to a result. Such a tag stands for exact bytes, and those can change while the version stays, as
 * when a new release adds a field. So the variant is a hash of the body.
 */
export function tagged<Answer extends Result>(result: Answer, { version }: { version: number }): Answer {
  const variant = hash('sha1', JSON.stringify(result.body), 'hex').slice(0, 16);
  return { ...result, headers: { ...result.headers, ETag: etagOf(version, variant) } };
}

/** Tells whether a change may go ahead on the version that is stored now. */
export type Precondition = (version: number) => boolean;

/**
 * The precondition of a write, from its `If-Match` and `If-None-Match`. With neither, any version will do.
 * A tag counts by its version alone, so it does not matter in which form, or from which release, the client has read.
 */
export function ifMatch(req: IncomingMessage): Precondition {
  const withoutVariant = (tag: string) => tag.replace(/-[^"]*"$/, '"');
  return (version) => failedPrecondition(req, etagOf(version), withoutVariant) === undefined;
}
