import { once } from 'node:events';
import type { Server, ServerResponse } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';

/** Tells the client not to send another request over this connection. */
function makeLast(res: ServerResponse): void {
  if (!res.headersSent) res.setHeader('Connection', 'close');
}

/** Lets the server run until `stopping` is aborted, and resolves when its last connection has closed. */
export async function serveUntil(
  stopping: AbortSignal,
  server: Server,
  { drainSeconds, timeoutSeconds }: { drainSeconds: number; timeoutSeconds: number },
): Promise<void> {
  const inFlight = new Set<ServerResponse>();
  // Ahead of the app, which may answer at once.
  server.prependListener('request', (_req, res) => {
    if (stopping.aborted) makeLast(res);
    inFlight.add(res);
    res.once('close', () => {
      inFlight.delete(res);
      // An answer that had already begun could not be marked as the last.
      if (!server.listening) server.closeIdleConnections();
    });
  });

  if (!stopping.aborted) await once(stopping, 'abort');
  for (const res of inFlight) makeLast(res);

  // Requests keep coming until the load balancer has seen that /ready fails.
  await delay(drainSeconds * 1000);

  const deadline = setTimeout(() => server.closeAllConnections(), timeoutSeconds * 1000);
  await once(server.close(), 'close');
  clearTimeout(deadline);
}
