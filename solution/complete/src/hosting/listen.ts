import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import { StartUpError } from '../errors/start-up.ts';

export async function listen(app: RequestListener, { host, port }: { host: string; port: number }): Promise<Server> {
  const server = createServer(app).listen(port, host);
  try {
    await once(server, 'listening');
    return server;
  } catch (error) {
    const reason = error instanceof Error ? error.message : error;
    throw new StartUpError(
      `Cannot listen on port ${port} of ${host}: ${reason}\nFree that port, or change server.port or server.host.`,
    );
  }
}
