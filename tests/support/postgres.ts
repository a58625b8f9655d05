// A PostgreSQL database for a check: on the server in LAB_POSTGRES_URL, or else an embedded one.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import pg from 'pg';
import { nodeFlags } from '../../scripts/engine/service.ts';
import { readText } from '../../scripts/files/text.ts';
import { messageOf } from '../../scripts/system/errors.ts';
import { freePort, isListening } from '../../scripts/system/ports.ts';
import { exitOf, hasEnded, keepTail } from '../../scripts/system/processes.ts';
import { labPackage } from '../../scripts/workspace/modules.ts';
import { eventually } from './eventually.ts';
import { CheckFailure } from './failure.ts';

const labRoot = join(import.meta.dirname, '..', '..');

export interface Postgres {
  url: string;
  close(): Promise<unknown>;
}

/** Runs one statement over a connection of its own. */
export async function queryPostgres(url: string, statement: string): Promise<Record<string, unknown>[]> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 5000 });
  client.on('error', () => {});
  await client.connect();
  try {
    return (await client.query(statement)).rows;
  } finally {
    await client.end();
  }
}

/** A new database, so that nothing that is on the server is touched. */
export async function databaseOn(server: string): Promise<Postgres> {
  const name = `lab_${randomUUID().replaceAll('-', '')}`;
  try {
    const url = Object.assign(new URL(server), { pathname: name }).href;
    await queryPostgres(server, `create database ${name}`);
    return { url, close: () => queryPostgres(server, `drop database ${name} with (force)`) };
  } catch (error) {
    throw new CheckFailure(
      `No database could be made on the server in LAB_POSTGRES_URL: ${messageOf(error)}. Correct that variable, or unset it to use the embedded one.`,
    );
  }
}

async function embedded(): Promise<Postgres> {
  const port = await freePort();
  const { version } = JSON.parse(readText(join(labPackage(labRoot, '@electric-sql/pglite'), 'package.json')));
  const program = [
    join(import.meta.dirname, 'embedded-postgres.mjs'),
    String(port),
    join(labRoot, '.cache', `pglite-${version}.tar`),
  ];
  // Optimising the WebAssembly would take longer than the check does.
  const flags = ['--liftoff-only', ...nodeFlags(labRoot, { typescript: false })];
  const child = spawn(process.execPath, [...flags, ...program], {
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    windowsHide: true,
  });
  const output = keepTail(child, 1000);
  const failure = () =>
    `The embedded PostgreSQL did not start. It needs about 1 GB of memory; or set LAB_POSTGRES_URL.\n${output()}`;

  await eventually(async () => hasEnded(child) || (await isListening(port)), failure, 35_000);
  if (hasEnded(child)) throw new CheckFailure(failure());
  const close = () => {
    child.kill('SIGKILL');
    return exitOf(child);
  };
  return { url: `postgres://postgres@127.0.0.1:${port}/postgres`, close };
}

export function startPostgres(): Promise<Postgres> {
  return process.env.LAB_POSTGRES_URL ? databaseOn(process.env.LAB_POSTGRES_URL) : embedded();
}
