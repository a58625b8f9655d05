import { once } from 'node:events';
import type { Server } from 'node:http';
import type { Express } from 'express';
import type { Settings } from '../config/load.ts';
import { StartUpError } from '../errors/start-up.ts';
import { serverFor } from './http-server.ts';

export async function listen(app: Express, { host, port, keepAliveSeconds }: Settings['server']): Promise<Server> {
  const server = serverFor(app, keepAliveSeconds).listen(port, host);
  try {
    await once(server, 'listening');
    return server;
  } catch (error) {
    const reason = error instanceof Error ? error.message : error;
    const fix = 'Free that port, or change server.port or server.host.';
    throw new StartUpError(`Cannot listen on port ${port} of ${host}: ${reason}\n${fix}`);
  }
}
