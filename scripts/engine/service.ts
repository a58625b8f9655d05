import type { ChildProcess, StdioOptions } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { discard, discardAsync } from '../launch/disk.cjs';
import { freePort, isListening } from '../system/ports.ts';
import { exitOf, hasEnded, killTree, spawnTree } from '../system/processes.ts';
import { labPackage } from '../workspace/modules.ts';

export const START_LIMIT_S = 12;
const MOST_OUTPUT_CHARACTERS = 4000;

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
  const reporter = pathToFileURL(join(root, 'scripts/engine/report-address.mjs')).href;
  const imports = [...nodeFlags(root, { typescript: true }), '--import', reporter];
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

/** For each instance that has not been stopped, what clears it away at once if this process ends first. */
const unstopped = new Set<() => void>();

function clearUnstopped(): void {
  for (const clear of unstopped) clear();
}

export interface StartedService {
  origin: string;
  /** The end of what it has printed since the last call. */
  takeOutput(): string;
  /** Kills it, and starts it again on the data that it has stored. */
  restart(): Promise<void>;
  stop(): Promise<unknown>;
}

/** Starts a fresh instance, with no data yet, on a free port, and waits until it listens. */
export async function startService(
  root: string,
  workspace: string,
  env: NodeJS.ProcessEnv,
  limitSeconds = START_LIMIT_S,
): Promise<StartedService> {
  const port = await freePort();
  const home = newHomeFor(workspace);
  let child: ChildProcess;
  let output = '';

  const takeOutput = () => {
    const taken = output;
    output = '';
    return withoutNoise(taken);
  };
  const kill = () => {
    killTree(child);
    return exitOf(child);
  };
  const clear = () => {
    killTree(child);
    discard(home);
  };
  const stop = async () => {
    await kill();
    await removeHome(home);
    unstopped.delete(clear);
  };

  async function launch(): Promise<void> {
    child = spawnService(root, workspace, developmentOn(port, env), 'pipe', home);
    unstopped.add(clear);
    if (!process.listeners('exit').includes(clearUnstopped)) process.on('exit', clearUnstopped);
    for (const stream of [child.stdout, child.stderr]) {
      stream?.setEncoding('utf8').on('data', (text: string) => {
        output = (output + text).slice(-MOST_OUTPUT_CHARACTERS);
      });
    }

    const deadline = Date.now() + limitSeconds * 1000;
    while (!(await isListening(port))) {
      const ended = hasEnded(child);
      await setTimeout(25);
      if (!ended && Date.now() < deadline) continue;
      await stop();
      const cause = ended
        ? 'Your service ended as it started.'
        : `Your service did not listen within ${limitSeconds} s. src/server.ts must listen on the port in the PORT variable.`;
      throw new StartFailure(`${cause}\n\n${takeOutput()}`.trim());
    }
  }

  await launch();
  return { origin: `http://localhost:${port}`, takeOutput, restart: () => kill().then(launch), stop };
}
