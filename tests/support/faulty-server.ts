// The learner's src/server.ts as a real process in which a request can be made to fail.
import { join } from 'node:path';
import type { Client, Response } from './client.ts';
import { hasSettings, Server } from './server.ts';

export interface FaultyServer {
  api: Client;
  output(): string;
  /** Sends a request whose handler throws an error with this message. The error also carries `secret`, in a field. */
  fail(message: string, secret?: string): Promise<Response>;
}

export async function startFaultyServer(env: Record<string, string | undefined>): Promise<FaultyServer> {
  const { api, output } = await Server.start({
    preload: join(import.meta.dirname, 'planted', 'fault.mjs'),
    env: { ...(hasSettings() && { CATALOG__LOGGING__LEVEL: 'info' }), ...env },
  });
  const fail = (message: string, secret?: string) =>
    api.get('/api/courses', { 'x-planted-fault': message, 'x-planted-secret': secret });
  return { api, output, fail };
}
