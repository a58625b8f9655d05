// Lets one command find the service that another keeps running for the same workspace.
//
// A port or a process id in a file could belong to another program by now. So the file names a local socket, which only the
// command that runs the service answers, and only for as long as the service lives.
import type { ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { writeJson } from '../files/write.ts';
import { parseJson } from '../http-file/send.ts';
import { discard } from '../launch/disk.cjs';
import { hasCode, isSystemError } from '../system/errors.ts';
import { readStored } from '../workspace/stored.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { START_LIMIT_S } from './service.ts';

const RECORDS = 'serving';

const reportSchema = z.object({ listening: z.object({ address: z.string(), port: z.int() }) });
const recordSchema = z.object({
  version: z.literal(1),
  socket: z.string().check(z.regex(/course-catalog-[\da-f]{16}$/)),
});
const replySchema = z.object({ folder: z.string(), origin: z.string() });

/** Gives undefined if the service ends without having listened. */
function originOf(child: ChildProcess): Promise<string | undefined> {
  return new Promise((resolve) => {
    child.once('exit', () => resolve(undefined));
    child.on('message', (message) => {
      const { address, port } = reportSchema.safeParse(message).data?.listening ?? {};
      if (address === undefined) return;
      const host = { '0.0.0.0': '127.0.0.1', '::': '::1' }[address] ?? address;
      resolve(`http://${host.includes(':') ? `[${host}]` : host}:${port}`);
    });
  });
}

/** Makes `findServed` find a service that has just been spawned, until it ends. If that fails, the service runs all the same. */
export function announce(workspace: Workspace, child: ChildProcess): void {
  if (workspace.isReference) return;
  const name = `course-catalog-${randomBytes(8).toString('hex')}`;
  const socket = join(process.platform === 'win32' ? '\\\\.\\pipe' : tmpdir(), name);
  const record = join(workspace.own(RECORDS), `${name}.json`);
  const origin = originOf(child);

  const server = createServer(async (connection) => {
    connection.on('error', () => {});
    connection.end(JSON.stringify({ folder: workspace.folder, origin: await origin }));
  });
  const withdraw = () => {
    process.off('exit', withdraw);
    server.close();
    discard(record);
  };
  server.on('error', withdraw).listen(socket).unref();
  process.once('exit', withdraw);
  child.once('exit', withdraw);
  try {
    writeJson(record, { version: 1, socket });
  } catch (error) {
    if (!isSystemError(error)) throw error;
  }
}

/** A service that is still starting is waited for. */
function ask(socket: string): Promise<string | 'gone'> {
  return new Promise((resolve) => {
    let reply = '';
    const connection = connect(socket).setEncoding('utf8');
    connection.setTimeout(START_LIMIT_S * 1000, () => connection.destroy());
    connection.on('data', (text) => {
      reply += text;
    });
    connection.on('error', (error) => resolve(hasCode(error, 'ENOENT', 'ECONNREFUSED') ? 'gone' : ''));
    connection.on('close', () => resolve(reply));
  });
}

/** Where `serve` or `web` runs this workspace's service, if either does. */
export async function findServed(workspace: Workspace): Promise<string | undefined> {
  const folder = workspace.own(RECORDS);
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.json')) : [];
  for (const file of names.map((name) => join(folder, name))) {
    const record = readStored(file, recordSchema);
    const text = typeof record === 'string' ? 'gone' : await ask(record.socket);
    if (text === 'gone') discard(file);
    const reply = replySchema.safeParse(parseJson(text)).data;
    // A copy of a workspace has the records of the original.
    if (reply?.folder === workspace.folder) return reply.origin;
  }
  return undefined;
}
