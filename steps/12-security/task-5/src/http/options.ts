import type { Request, RequestHandler } from 'express';
import { allowedMethods } from './allowed-methods.ts';
import type { Api } from './api.ts';

/** For the probes, which are declared on the app itself, and so are in no document. */
function methodsOnApp({ app, path }: Request): string[] {
  const handlers = app.router.stack.flatMap(({ route }) => (route?.path === path ? route.stack : []));
  const methods = handlers.flatMap(({ method }) =>
    method === 'get' ? ['GET', 'HEAD'] : (method?.toUpperCase() ?? []),
  );
  return methods.length > 0 ? [...methods, 'OPTIONS'] : [];
}

/** Answers OPTIONS with the methods of the address, ahead of any filter. Mount it after `cors`, with `preflightContinue`. */
export function answerOptions(api: Api): RequestHandler {
  return (req, res, next) => {
    if (req.method !== 'OPTIONS') return next();
    const allowed = [...new Set([...allowedMethods(api, req.path), ...methodsOnApp(req)])];
    if (allowed.length > 0) res.set('Allow', allowed.join(', '));
    // A preflight always succeeds, so that the page gets to see the real answer, even a 404.
    else if (!req.get('Access-Control-Request-Method')) return next();
    res.status(204).set('Content-Length', '0').end();
  };
}
