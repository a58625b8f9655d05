// The learner's src/server.ts as a real process.
import { type ChildProcess, spawn } from 'node:child_process';
import { existsSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';
import { newHomeFor, nodeFlags, removeHome, withoutNoise } from '../../scripts/engine/service.ts';
import { cleanEnvironment } from '../../scripts/system/environment.ts';
import { freePort, isListening } from '../../scripts/system/ports.ts';
import { exitOf, hasEnded, keepTail } from '../../scripts/system/processes.ts';
import { Client } from './client.ts';
import { eventually } from './eventually.ts';
import { CheckFailure, lines } from './failure.ts';
import { linkServer, load } from './load.ts';
import { inWorkspace, labRoot, settings } from './settings.ts';
import { jwt } from './tokens.ts';

const START_LIMIT_S = 20;

type Variables = Record<string, string | undefined>;

/** A folder to start the service in, so that nothing is written to the workspace. It has the learner's settings files. */
export function aHome(): string {
  const home = newHomeFor(settings.workspace);
  onTestFinished(() => removeHome(home));
  return home;
}

export function aFolder(): string {
  return mkdtempSync(join(aHome(), 'empty-'));
}

/** Whether the workspace has reached step 10, from which settings decide the environment and the log's level. */
export function hasSettings(): boolean {
  return existsSync(inWorkspace('src/config/parse.ts'));
}

/** Variables for the settings that later steps require. Only those that this service has: it may refuse others. */
export async function laterVariables(): Promise<Variables> {
  if (!hasSettings()) return {};
  const known = await load<string[]>('src/config/parse.ts', 'settingNames');
  const values = {
    'jwt.secret': jwt.secret,
    'jwt.issuer': jwt.issuer,
    'jwt.audience': jwt.audience,
    'rateLimit.limit': '100000',
  };
  const variables = Object.entries(values)
    .filter(([name]) => known.includes(name))
    .map(([name, value]) => [`CATALOG__${name.replace('.', '__').toUpperCase()}`, value]);
  return Object.fromEntries(variables);
}

const importing = (file?: string | false) => (file ? ['--import', pathToFileURL(file).href] : []);

interface Options {
  env?: Variables;
  args?: string[];
  home?: string;
  /** By default a free one. It is given as PORT. */
  port?: number;
  /** A JavaScript file for plain Node to run instead. */
  compiled?: string;
  /** A module for the process to load before the service. */
  preload?: string;
}

export class Server {
  readonly api: Client;
  readonly output: () => string;
  private hasClosed = false;

  private constructor(
    private readonly child: ChildProcess,
    readonly port: number,
  ) {
    this.api = new Client(`http://127.0.0.1:${port}`);
    this.output = keepTail(child);
    child
      .on('error', () => {})
      .once('close', () => {
        this.hasClosed = true;
      });
    onTestFinished(() => this.kill());
  }

  /** Starts the process, and does not wait for it. It stays in this one's group, and so ends with it. */
  static async launch({ env, args = [], home = aHome(), port, compiled, preload }: Options = {}): Promise<Server> {
    const packages = await linkServer();

    const chosen = port ?? (await freePort());
    const program = [
      ...importing(!compiled && join(import.meta.dirname, 'packages-first.mjs')),
      ...nodeFlags(labRoot, { typescript: !compiled }),
      ...importing(preload),
      compiled ?? inWorkspace('src/server.ts'),
    ];
    const variables = {
      ...cleanEnvironment(process.env),
      ...(!compiled && { LAB_PACKAGES: JSON.stringify(packages) }),
      PORT: String(chosen),
      ...(await laterVariables()),
      ...env,
    };
    const child = spawn(process.execPath, [...program, ...args], {
      cwd: home,
      env: variables,
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
      windowsHide: true,
    });
    return new Server(child, chosen);
  }

  /** `advice` is for a service that does not come up. */
  static async start(options: Options = {}, advice?: string): Promise<Server> {
    return (await Server.launch(options)).listening(advice);
  }

  async listening(advice?: string): Promise<this> {
    const isUp = async () => this.hasClosed || (await isListening(this.port));
    const late = () =>
      this.explain(`Your service did not listen on port ${this.port} within ${START_LIMIT_S} s.`, advice);
    await eventually(isUp, late, START_LIMIT_S * 1000);
    if (this.hasClosed) throw new CheckFailure(this.explain('Your service ended as it started.', advice));
    return this;
  }

  /** The exit code, or null if a signal ended it. */
  async ended(failure: string, patienceMs?: number): Promise<number | null> {
    await eventually(
      () => this.hasClosed,
      () => this.explain(failure),
      patienceMs,
    );
    return this.child.exitCode;
  }

  /** The exit code of a service that must refuse to start. */
  async refused(failure: string): Promise<number | null> {
    const isDecided = async () => this.hasClosed || (await isListening(this.port));
    await eventually(isDecided, () => this.explain(failure), START_LIMIT_S * 1000);
    return this.ended(failure, 0);
  }

  get isRunning(): boolean {
    return !hasEnded(this.child);
  }

  /** Windows cannot send these signals. There, and where a check asks for it, the process is told to raise one itself. */
  signal(name: 'SIGTERM' | 'SIGINT', { raised = false } = {}): void {
    if (raised || process.platform === 'win32') this.child.send({ raise: name });
    else this.child.kill(name);
  }

  async kill(): Promise<void> {
    this.child.kill('SIGKILL');
    await exitOf(this.child);
  }

  /** Some sentences, then the end of what the service printed. */
  explain(...sentences: (string | undefined)[]): string {
    const printed = withoutNoise(this.output()).replaceAll(`${inWorkspace('.')}/`, '');
    const tail = printed
      .split('\n')
      .filter((line) => line.trim())
      .slice(-8)
      .map((line) => `  | ${line.slice(0, 300)}`);
    return lines(...sentences, tail.length > 0 && `\nIt printed:\n${tail.join('\n')}`);
  }
}
