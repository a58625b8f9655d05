import { readdirSync, rmSync, symlinkSync, watch } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { typecheck } from '../../scripts/engine/typecheck.ts';
import { freePort, isListening } from '../../scripts/system/ports.ts';
import { newWorkspace, run } from './support/commands.ts';
import { check, lab, tempFolder, unwrapped, workspaceAfter, write } from './support/lab.ts';

vi.mock('../../scripts/system/ports.ts', { spy: true });
vi.mock('../../scripts/engine/typecheck.ts', { spy: true });
vi.mock('node:fs', async (original) => {
  const fs = await original<typeof import('node:fs')>();
  return { ...fs, watch: vi.fn(fs.watch) };
});

beforeEach(() => {
  vi.resetAllMocks();
  // Whatever else runs on this machine, port 3000 is not the test's to knock at.
  vi.mocked(isListening).mockResolvedValue(false);
});

const marksIn = (stdout) => stdout.match(/^[✓!✗] \w+/gm);

test('a sound set-up is ready, and the probe leaves nothing behind', async () => {
  const workspace = join(tempFolder(), 'workspace');

  const { code, stdout } = await run(workspace, 'doctor');

  expect(marksIn(stdout)).toEqual(['✓ Node', '✓ Install', '✓ Workspace', '✓ Ports', '✓ Watching']);
  expect([code, stdout.endsWith('You are ready.\n')]).toEqual([0, true]);
  expect(readdirSync(join(workspace, '.lab')).filter((name) => name.startsWith('probe'))).toEqual([]);
});

test('every problem is found in one run, each with its fix, and the exit code is 2', async () => {
  const workspace = workspaceAfter('1.1');
  write(join(workspace, 'node_modules/mine/package.json'), '{}');
  vi.mocked(typecheck).mockRejectedValue(new Error('The compiler is missing.'));
  vi.mocked(freePort).mockRejectedValue(new Error('listen EPERM'));
  vi.mocked(watch).mockImplementation(() => {
    throw Object.assign(new Error('no watchers'), { code: 'ENOSPC' });
  });

  const { code, stdout, said } = await run(workspace, 'doctor');

  expect(marksIn(stdout)).toEqual(['✓ Node', '✗ Install', '✗ Workspace', '✗ Ports', '! Watching']);
  expect(said).toMatch(/compiler is missing\. Fix: Delete .* run npm install/);
  expect(said).toMatch(/cannot import .*express.* Fix: .*node_modules/);
  expect(said).toMatch(/listen EPERM Fix: .*firewall/);
  expect(said).toMatch(/run out of file watchers\. Fix: .*--poll/);
  expect([code, said.endsWith('Found 3 problems. ')]).toEqual([2, true]);
});

test('a .lab that is a link is a problem, and the probe does not follow it', async () => {
  const workspace = newWorkspace();
  rmSync(join(workspace, '.lab'), { recursive: true });
  symlinkSync(tempFolder(), join(workspace, '.lab'), 'junction');

  const { code, said } = await run(workspace, 'doctor');

  expect(said).toMatch(/✗ Workspace .* must be a plain folder.*! Watching It cannot be tried/);
  expect(code).toBe(2);
});

test('a busy port 3000 is only a warning, and the checks do not care', async ({ skip }) => {
  // One listener takes both loopback addresses, so that doctor can reach no other.
  const server = createServer((socket) => socket.destroy());
  const isOurs = await new Promise((resolve) =>
    server.once('error', () => resolve(false)).listen(3000, () => resolve(true)),
  );
  skip(!isOurs, 'port 3000 is taken');
  onTestFinished(() => void server.close());
  const workspace = workspaceAfter('1.1');

  const { code, stdout } = await lab(['doctor'], { workspace });

  expect(unwrapped(stdout)).toMatch(/! Ports Port 3000 is in use.*serve --port \d+.*You are ready/);
  expect(code).toBe(0);
  expect((await check('1.1', { workspace })).status).toBe('passed');
});
