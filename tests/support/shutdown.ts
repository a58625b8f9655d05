// Requests around the moment when the real service stops.
import { expect } from 'vitest';
import { isListening } from '../../scripts/system/ports.ts';
import { Connection } from './connection.ts';
import { aCourse } from './data.ts';
import { eventually } from './eventually.ts';
import type { Server } from './server.ts';
import { aToken } from './tokens.ts';

export const KILLED =
  'The signal ended the process at once, as it does when nothing listens for it. Listen for SIGTERM and SIGINT.';

/** The status of a GET, or 'gone' if the service no longer answers. */
export function statusOf(server: Server, path: string): Promise<number | 'gone'> {
  return server.api.get(path).then(
    ({ status }) => status,
    () => 'gone',
  );
}

/** Waits until the service shows that a signal has reached it. */
export function untilNotReady(server: Server, failure = 'After the signal, /ready must answer 503.'): Promise<void> {
  return eventually(async () => (await statusOf(server, '/ready')) !== 200, failure);
}

export function untilNotListening(server: Server): Promise<void> {
  return eventually(
    async () => !(await isListening(server.port)),
    'The drain delay is over, and the service still listens. After `drainSeconds`, it must call `server.close()`.',
  );
}

export async function expectCleanExit(server: Server, ifItGoesOn: string): Promise<void> {
  const code = await server.ended(ifItGoesOn);
  expect(code, KILLED).not.toBe(null);
  expect(code, server.explain('A shutdown ends with exit code 0, also if requests had to be cut off.')).toBe(0);
}

/** A POST that is sent in three parts, so that a check decides at which stage a signal meets it. */
export class SlowPost {
  private readonly body = JSON.stringify(aCourse());
  readonly connection: Connection;

  /** Sends all but the empty line that ends the headers. The connection is then busy, and the app has seen nothing. */
  constructor(server: Server) {
    this.connection = new Connection(server.api.origin);
    const headers = {
      Host: 'localhost',
      Authorization: `Bearer ${aToken()}`,
      'Content-Type': 'application/json',
      'Content-Length': Buffer.byteLength(this.body),
      Expect: '100-continue',
    };
    const fields = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
    this.connection.socket.write(`POST /api/courses HTTP/1.1\r\n${fields.join('')}`);
  }

  /** Ends the headers. `100 Continue` tells that the service has begun the request. */
  async arrive(): Promise<this> {
    const { connection } = this;
    connection.socket.write('\r\n');
    await eventually(() => connection.isClosed || connection.received, 'The service did not take a request.');
    return this;
  }

  /** Sends the body, and gives all that came back. */
  async finish(): Promise<string> {
    const { connection } = this;
    connection.socket.write(this.body);
    await eventually(
      () => connection.isClosed || connection.received.includes('\r\n\r\n{'),
      'The request in flight was never answered.',
    );
    return connection.received;
  }
}

/** Asks for more than a connection's buffers hold, and stops reading. An answer is then stuck with its headers sent. */
export async function stallADownload(server: Server): Promise<void> {
  const connection = new Connection(server.api.origin);
  connection.socket.once('data', () => connection.socket.pause());
  for (let count = 0; count < 8; count++) connection.begin('GET', '/docs/swagger-ui-bundle.js');
  await eventually(() => connection.received, 'The service did not take a request.');
}
