import type { RequestHandler } from 'express';
import type { Logger } from 'pino';

const SIGNS_OF_A_PROXY = ['x-forwarded-for', 'forwarded', 'x-real-ip'];
/** Any client can send those headers, and must not be able to fill the log with them. */
const MOST_WARNINGS = 10;

/** Warns, once for each address, of a proxy whose clients cannot be told apart. Nothing else would show it but their 429s. */
export function warnOfUntrustedProxy(logger: Logger): RequestHandler {
  const warnedOf = new Set<string | undefined>();
  return (req, _res, next) => {
    const isForwarded = SIGNS_OF_A_PROXY.some((name) => name in req.headers);
    if (isForwarded && req.ips.length === 0 && warnedOf.size < MOST_WARNINGS && !warnedOf.has(req.ip)) {
      warnedOf.add(req.ip);
      logger.warn(
        { address: req.ip },
        'All clients behind this address share one rate limit. If it is your proxy, list it in the setting proxy.trusted, and let it send X-Forwarded-For',
      );
    }
    next();
  };
}
