// A service that must refuse to start.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { freePort } from '../../scripts/system/ports.ts';
import { Server } from './server.ts';

/** The process has ended as it must for a `StartUpError`, with a message that has each of `mentions`. */
export function expectPlainRefusal(server: Server, code: number | null, mentions: string[]): void {
  const output = server.output();
  expect(
    code,
    server.explain('A service that cannot start must end with exit code 1, so that whoever started it knows.'),
  ).toBe(1);
  for (const text of mentions) expect(output, server.explain(`The message must name ${text}.`)).toContain(text);
  expect(
    output,
    server.explain('An operator needs the message, not a stack. Catch the `StartUpError` in src/server.ts.'),
  ).not.toMatch(/^\s+at .*:\d+/m);
}

export async function expectBusyPortToStopIt(advice = ''): Promise<void> {
  const port = await freePort();
  const holder = createServer((socket) => socket.destroy()).listen(port, '127.0.0.1');
  await once(holder, 'listening');
  onTestFinished(() => void holder.close());

  const server = await Server.launch({ port });
  const code = await server.ended(`Its port was in use, and the service did not stop. ${advice}`.trim(), 12_000);

  expectPlainRefusal(server, code, [String(port), 'server.port']);
}
