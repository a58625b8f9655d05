import type { IncomingMessage } from 'node:http';

/** A strong ETag. Two forms of one version, such as JSON and HTML, must differ in `variant`. */
export function etagOf(version: number, variant?: string): string {
  return variant ? `"${version}-${variant}"` : `"${version}"`;
}

/** Tells whether a change may go ahead on the version that is stored now. */
export type Precondition = (version: number) => boolean;

/** With no `If-Match`, or with `*`, any version will do. Otherwise one of its tags must name it, and a weak one never does. */
export function ifMatch(req: IncomingMessage): Precondition {
  const header = req.headers['if-match'];
  if (header === undefined || header.trim() === '*') return () => true;
  const versions = header.split(',').map((tag) => /^"(\d+)(?:-[^"]*)?"$/.exec(tag.trim())?.[1]);
  return (version) => versions.includes(String(version));
}
