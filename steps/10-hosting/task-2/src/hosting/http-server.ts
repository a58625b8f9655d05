import { createServer, IncomingMessage, type Server, ServerResponse } from 'node:http';
import type { Express } from 'express';

/**
 * Like `createServer(app)`, but faster. Express gives each request and response its own methods by changing their
 * prototype, which slows every later use of them. Here they have that prototype from the start.
 * An idle connection stays open for `keepAliveSeconds`.
 */
export function serverFor(app: Express, keepAliveSeconds = 5): Server {
  class Request extends IncomingMessage {}
  class Response extends ServerResponse {}
  Object.assign(app, {
    request: Object.setPrototypeOf(Request.prototype, app.request),
    response: Object.setPrototypeOf(Response.prototype, app.response),
  });
  return createServer(
    { IncomingMessage: Request, ServerResponse: Response, keepAliveTimeout: keepAliveSeconds * 1000 },
    app,
  );
}
