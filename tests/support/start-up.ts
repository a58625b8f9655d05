// A service that must refuse to start.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { freePort } from '../../scripts/system/ports.ts';
import { errorWithStackIn, hasCrashed } from './printed-errors.ts';
import { Server } from './server.ts';

/** Why the service has printed a stack, if it has. */
function describeStack(output: string): string | undefined {
  const heading = errorWithStackIn(output)?.heading;
  if (!heading) return undefined;
  if (!hasCrashed(output)) return 'The whole error was printed, with its stack. Print only `error.message`.';
  if (heading.startsWith('StartUpError')) return 'The `StartUpError` got past every `catch` in src/server.ts.';
  if (output.includes("Unhandled 'error' event"))
    return "The server emitted 'error', and nothing was waiting for that. `await once(server, 'listening')` rejects with it.";
  return heading.includes('EADDRINUSE') ? 'The error of listening was not turned into a `StartUpError`.' : undefined;
}

/** The process has ended as it must for a `StartUpError`, with a message that has each of `mentions`. */
export function expectPlainRefusal(server: Server, code: number | null, mentions: string[]): void {
  const output = server.output();
  const explain = (requirement: string) => server.explain(requirement, describeStack(output));

  expect(
    code,
    explain('A service that cannot start must end with exit code 1, so that whoever started it knows.'),
  ).toBe(1);
  expect(output, explain('An operator needs the message, not a stack.')).not.toMatch(/^\s+at .*:\d+/m);
  for (const text of mentions) expect(output, explain(`The message must name ${text}.`)).toContain(text);
}

export async function expectBusyPortToStopIt(requirement = ''): Promise<void> {
  const port = await freePort();
  const holder = createServer((socket) => socket.destroy()).listen(port, '127.0.0.1');
  await once(holder, 'listening');
  onTestFinished(() => void holder.close());

  const server = await Server.launch({ port });
  const code = await server.ended(`Its port was in use, and the service did not stop. ${requirement}`.trim(), 12_000);

  expectPlainRefusal(server, code, [String(port), 'server.port']);
}
