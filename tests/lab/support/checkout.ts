// Uses a checkout of the lab from outside, as its users do. `home` is its folder: this lab, or a release that is being recorded.
import { join } from 'node:path';
import { expect } from 'vitest';
import { nodeFlags } from '../../../scripts/engine/service.ts';
import { freePort, isListening } from '../../../scripts/system/ports.ts';
import { clientOf, SETTINGS } from './finished.ts';
import { lab, start, startLab, tempFolder } from './lab.ts';
import { filesIn } from './pack.ts';

/** Runs a command that has to end with `code`, and gives what it printed. */
export async function succeed(home, args, { code = 0, ...options } = {}) {
  const result = await lab(args, { home, ...options });
  if (result.code !== code)
    throw new Error(`lab ${args.join(' ')} exited with ${result.code}: ${result.stdout}${result.stderr}`);
  return result.stdout;
}

export const statusIn = async (home, workspace) => JSON.parse(await succeed(home, ['status', '--json'], { workspace }));

/** The files of the reference service after a task. */
export async function answerTo(home, id) {
  const out = join(tempFolder(), 'answer');
  await succeed(home, ['solution', id, '--out', out]);
  return filesIn(out);
}

/** Starts a command that serves until it is stopped, on a free port. */
export async function startServing(home, args, options = {}) {
  const port = await freePort();
  const started = startLab([...args, '--port', String(port)], { home, ...options });
  await expect.poll(() => started.seen.stdout + started.seen.stderr).toContain('Ctrl+C');
  return { ...started, origin: `http://127.0.0.1:${port}` };
}

/** Runs the src/server.ts of `service` in the folder `cwd`, where it keeps its data. */
export function runService(home, service, { cwd = tempFolder(), env = {}, args = [] } = {}) {
  const flags = nodeFlags(home, { typescript: true });
  return start(process.execPath, [...flags, join(service, 'src/server.ts'), ...args], { cwd, env });
}

/** The same, on a free port, once it listens. `send` sends requests as an admin. */
export async function startService(home, service, { cwd = tempFolder(), env = SETTINGS } = {}) {
  const port = await freePort();
  const started = runService(home, service, { cwd, env: { ...env, PORT: String(port) } });
  await expect.poll(async () => started.child.exitCode !== null || (await isListening(port))).toBe(true);
  if (started.child.exitCode !== null) throw new Error(`The service did not start: ${(await started.done).stderr}`);
  return { ...started, send: clientOf(`http://127.0.0.1:${port}`) };
}
