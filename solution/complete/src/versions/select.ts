import type { RequestHandler } from 'express';
import { problem, send } from '../http/results.ts';
import { type Version, versions } from './versions.ts';

const PREFIX = /^\/api\/(?:v(\d+)\/)?courses(?=\/|$)/i;

/** Sends a request on to the group of the version that it asks for, in its path, a header or its query. */
export function selectVersion(isSupported: (version: Version) => boolean): RequestHandler {
  return (req, res, next) => {
    const [prefix, inPath] = PREFIX.exec(req.path) ?? [];
    if (!prefix) return next();

    const supported = versions
      .filter(isSupported)
      .map(({ name }) => name)
      .join(', ');
    res.set('api-supported-versions', supported).vary('api-version');

    // A client that names no version was written for the first.
    const [asked = '1', other] = new Set(
      [inPath, req.get('api-version'), req.query['api-version']].flat().filter(Boolean),
    );
    if (other) return send(res, problem(400, 'The request asks for more than one version.'));
    const version = versions.find(({ name }) => name === asked);
    if (!version) return send(res, problem(400, `There is no such version. These are supported: ${supported}.`));

    req.url = req.url.replace(prefix, version.prefix);
    next();
  };
}
