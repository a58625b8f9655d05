// What the lab borrows from the machine for a while: ports and temporary folders.
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { freePort } from '../../scripts/system/ports.ts';
import { root, start, tempFolder, workspaceAfter } from './support/lab.ts';

vi.mock('node:crypto', async (original) => {
  const crypto = await original();
  return { ...crypto, randomInt: vi.fn(crypto.randomInt) };
});

async function listenOn(port) {
  const server = createServer().listen(port, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  return server.address().port;
}

test('a free port is one that the system gives to nobody else, and a service can listen on it', async () => {
  const port = await freePort();

  expect(port).toBeLessThan(32_768);
  expect(await listenOn(port)).toBe(port);
});

test.each([
  ['is promised to a service that has not started yet', freePort],
  ['another program listens on', () => listenOn(0)],
])('a port that %s is not free', async (_, take) => {
  const taken = await take();
  vi.mocked(randomInt).mockClear().mockReturnValueOnce(taken);

  expect(await freePort()).not.toBe(taken);
  expect(randomInt).toHaveNthReturnedWith(1, taken);
});

test('quitting during a type check leaves no folder behind', async () => {
  const temp = tempFolder();
  const program = `
    const { typecheck } = require('./scripts/engine/typecheck.ts');
    typecheck(process.cwd(), process.argv[1], ['src']);
    console.log(fs.readdirSync(os.tmpdir()).join());
    process.exit(0);`;
  const args = ['--require', 'tsx/cjs', '-e', program, workspaceAfter()];

  const { stdout } = await start(process.execPath, args, { cwd: root, env: { TMPDIR: temp, TEMP: temp } }).done;

  expect(stdout).toContain('course-catalog-types-');
  expect(readdirSync(temp).join()).not.toContain('course-catalog-types-');
});
