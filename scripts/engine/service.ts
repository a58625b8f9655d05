import type { ChildProcess, StdioOptions } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { discardAsync } from '../launch/disk.cjs';
import { freePort, isListening } from '../system/ports.ts';
import { exitOf, hasEnded, keepTail, killTree, spawnTree } from '../system/processes.ts';
import { labPackage } from '../workspace/modules.ts';

const START_LIMIT_S = 12;

/** The learner's service does not start. That is their code's fault, not the lab's. */
export class StartFailure extends Error {}

/** `node --import tsx`, unlike the tsx command, leaves signals to the service. */
export function nodeFlags(root: string, { typescript }: { typescript: boolean }): string[] {
  const tsx = typescript ? [join(labPackage(root, 'tsx'), 'dist/loader.mjs')] : [];
  return [...tsx, join(root, 'scripts/engine/lifeline.mjs')].flatMap((file) => ['--import', pathToFileURL(file).href]);
}

/** Runs a workspace's src/server.ts. */
export function spawnService(
  root: string,
  workspace: string,
  env: NodeJS.ProcessEnv,
  stdio: 'pipe' | 'inherit',
  cwd = workspace,
): ChildProcess {
  const imports = nodeFlags(root, { typescript: true });
  const streams: StdioOptions = ['ignore', stdio, stdio, 'ipc'];
  return spawnTree(process.execPath, [...imports, join(workspace, 'src', 'server.ts')], { cwd, env, stdio: streams });
}

export function developmentOn(port: number, env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return { ...env, NODE_ENV: 'development', PORT: String(port) };
}

/** Leaves out the stack frames of Node and of libraries. */
export function withoutNoise(output: string): string {
  return output
    .split('\n')
    .filter((line) => !/^\s+at .*(node:|node_modules)|^Node\.js v/.test(line))
    .join('\n')
    .trim();
}

/** A new folder with a workspace's settings files. A service that is started there leaves the workspace's data alone. */
export function newHomeFor(workspace: string): string {
  const home = realpathSync.native(mkdtempSync(join(tmpdir(), 'course-catalog-run-')));
  const config = join(workspace, 'config');
  if (existsSync(config)) cpSync(config, join(home, 'config'), { recursive: true, dereference: true });
  return home;
}

/** Windows refuses while a database file is still open, and a leftover is no reason to fail. */
export function removeHome(home: string): Promise<void> {
  return discardAsync(home);
}

/** Starts a fresh instance, with no data yet, on a free port, and waits until it listens. */
export async function startService(
  root: string,
  workspace: string,
  env: NodeJS.ProcessEnv,
): Promise<{ origin: string; stop(): Promise<unknown> }> {
  const port = await freePort();
  const home = newHomeFor(workspace);
  const child = spawnService(root, workspace, developmentOn(port, env), 'pipe', home);
  const output = keepTail(child, 4000);
  const stop = () => {
    killTree(child);
    return exitOf(child).then(() => removeHome(home));
  };

  const deadline = Date.now() + START_LIMIT_S * 1000;
  while (!(await isListening(port))) {
    const ended = hasEnded(child);
    await setTimeout(25);
    if (!ended && Date.now() < deadline) continue;
    await stop();
    const cause = ended
      ? 'Your service ended as it started.'
      : `Your service did not listen within ${START_LIMIT_S} s. src/server.ts must listen on the port in the PORT variable.`;
    throw new StartFailure(`${cause}\n\n${withoutNoise(output())}`.trim());
  }
  return { origin: `http://localhost:${port}`, stop };
}
