import cors from 'cors';
import type { RequestHandler } from 'express';
import helmet from 'helmet';

/** A page on another origin can read only a few headers, unless they are listed. */
const EXPOSED = [
  'Location',
  'ETag',
  'Link',
  'X-Total-Count',
  'Retry-After',
  'Content-Disposition',
  'Content-Range',
  'api-supported-versions',
  'Deprecation',
  'Sunset',
];

/** Tells browsers what they may do with the answers. It goes early, so that errors have these headers too. */
export function browserRules(origins: string[]): RequestHandler[] {
  return [
    // With this directive, a browser would fetch Swagger UI's files over HTTPS even where there is none.
    helmet({ contentSecurityPolicy: { directives: { upgradeInsecureRequests: null } } }),
    cors({ origin: origins, exposedHeaders: EXPOSED, maxAge: 600, preflightContinue: true }),
  ];
}
