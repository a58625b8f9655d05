// The learner's src/server.ts as a real process in which a request can be made to fail. It needs none of step 10's files.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';
import { nodeFlags, withoutNoise } from '../../scripts/engine/service.ts';
import { cleanEnvironment } from '../../scripts/system/environment.ts';
import { freePort, isListening } from '../../scripts/system/ports.ts';
import { exitOf, hasEnded, keepTail } from '../../scripts/system/processes.ts';
import { Client, type Response } from './client.ts';
import { eventually } from './eventually.ts';
import { CheckFailure } from './failure.ts';
import { aHome, laterVariables } from './server.ts';
import { inWorkspace, labRoot } from './settings.ts';

const START_LIMIT_S = 20;

export interface FaultyServer {
  api: Client;
  output(): string;
  /** Sends a request whose handler throws an error with this message. The error also carries `secret`, in a field. */
  fail(message: string, secret?: string): Promise<Response>;
}

/** Whether the workspace has reached step 10, from which settings decide the environment and the log's level. */
export function hasSettings(): boolean {
  return existsSync(inWorkspace('src/config/parse.ts'));
}

export async function startFaultyServer(env: Record<string, string | undefined>): Promise<FaultyServer> {
  const later = hasSettings() ? { ...(await laterVariables()), CATALOG__LOGGING__LEVEL: 'info' } : {};
  const port = await freePort();
  const fault = pathToFileURL(join(import.meta.dirname, 'planted', 'fault.mjs')).href;
  const program = [...nodeFlags(labRoot, { typescript: true }), '--import', fault, inWorkspace('src/server.ts')];
  const child = spawn(process.execPath, program, {
    cwd: aHome(),
    env: { ...cleanEnvironment(process.env), PORT: String(port), ...later, ...env },
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    windowsHide: true,
  }).on('error', () => {});
  const output = keepTail(child);
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exitOf(child);
  });

  const explain = (lead: string) => {
    const printed = withoutNoise(output()).replaceAll(`${inWorkspace('.')}/`, '');
    const tail = printed.split('\n').slice(-8);
    return printed ? `${lead}\n\nIt printed:\n${tail.map((line) => `  | ${line.slice(0, 300)}`).join('\n')}` : lead;
  };
  await eventually(
    async () => hasEnded(child) || (await isListening(port)),
    () => explain(`src/server.ts did not listen on port ${port}, which PORT names, within ${START_LIMIT_S} s.`),
    START_LIMIT_S * 1000,
  );
  if (hasEnded(child)) throw new CheckFailure(explain('src/server.ts ended as it started.'));

  const api = new Client(`http://127.0.0.1:${port}`);
  const fail = (message: string, secret?: string) =>
    api.get('/api/courses', { 'x-planted-fault': message, 'x-planted-secret': secret });
  return { api, output, fail };
}
