// The learner's src/server.ts as a real process.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { onTestFinished, type TestError } from 'vitest';
import { newHomeFor, nodeFlags, removeHome, withoutNoise } from '../../scripts/engine/service.ts';
import { cleanEnvironment } from '../../scripts/system/environment.ts';
import { freePort, isListening } from '../../scripts/system/ports.ts';
import { exitOf, hasEnded, keepTail } from '../../scripts/system/processes.ts';
import { Client } from './client.ts';
import { eventually } from './eventually.ts';
import { CheckFailure, lines } from './failure.ts';
import { linkServer, load } from './load.ts';
import { errorsLoggedIn, errorWithStackIn, hasCrashed, ownFrameIn, type PrintedError } from './printed-errors.ts';
import { inWorkspace, labRoot, settings } from './settings.ts';
import { frameOf } from './thrown.ts';
import { jwt } from './tokens.ts';

const START_LIMIT_S = 20;

/** What it means if one of these keeps a process alive, by Node's name for it. An earlier one can explain a later one. */
const STILL_OPEN = {
  TCPServerWrap: 'Its server is still listening.',
  TCPSocketWrap: 'A connection is still open.',
  Timeout: 'Nothing is listening or connected any more, but a timer is still running, and Node waits for it.',
};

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

function quoted(text: string): string[] {
  return text
    .replaceAll(`${inWorkspace('.')}/`, '')
    .split('\n')
    .filter((line) => line.trim())
    .map((line) => `  | ${line.slice(0, 300)}`);
}

/** The learner's line, then the message. A `StartUpError` is thrown on purpose, so its line is not at fault. */
function describePrinted(lead: string, { heading, stack }: PrintedError): string {
  const frame = !heading.startsWith('StartUpError') && ownFrameIn(stack);
  return lines(frame && `${frame}\n`, lead, ...quoted(heading).slice(0, 8));
}

/** The checks plant faults and cause outages, and a service is right to log those. */
function isUnexpected({ heading, stack }: PrintedError): boolean {
  const isPlanted = /^.*tests[\\/]support[\\/]/.test(stack);
  return !isPlanted && !heading.includes('StorageUnavailableError') && frameOf(stack) !== undefined;
}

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
  private hasListened = false;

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
    onTestFinished(async ({ task }) => {
      if (this.hasListened) await this.addErrorTo(task.result?.errors?.[0]);
      await this.kill();
    });
  }

  /** Starts the process, and does not wait for it. It stays in this one's group, and so ends with it. */
  static async launch({ env, args = [], home = aHome(), port, compiled, preload }: Options = {}): Promise<Server> {
    const packages = await linkServer();

    const chosen = port ?? (await freePort());
    const program = [
      ...importing(!compiled && join(import.meta.dirname, 'packages-first.mjs')),
      ...nodeFlags(labRoot, { typescript: !compiled }),
      ...importing(join(import.meta.dirname, 'still-open.mjs')),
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

  /** `circumstances` tell how it was started, for a service that does not come up. */
  static async start(options: Options = {}, circumstances?: string): Promise<Server> {
    return (await Server.launch(options)).listening(circumstances);
  }

  async listening(circumstances?: string): Promise<this> {
    const isUp = async () => this.hasClosed || (await isListening(this.port));
    const late = () =>
      this.explain(`Your service did not listen on port ${this.port} within ${START_LIMIT_S} s.`, circumstances);
    await eventually(isUp, late, START_LIMIT_S * 1000);
    if (this.hasClosed) throw new CheckFailure(this.explain('Your service ended as it started.', circumstances));
    this.hasListened = true;
    return this;
  }

  /** The exit code, or null if a signal ended it. */
  async ended(failure: string, patienceMs?: number): Promise<number | null> {
    await eventually(() => this.hasClosed, failure, patienceMs).catch(async () => {
      throw new CheckFailure(this.explain(failure, await this.whatIsOpen()));
    });
    return this.child.exitCode;
  }

  /** The exit code of a service that must refuse to start. */
  async refused(failure: string): Promise<number | null> {
    const isDecided = async () => this.hasClosed || (await isListening(this.port));
    await eventually(isDecided, () => this.explain(failure), START_LIMIT_S * 1000);
    if (!this.hasClosed) throw new CheckFailure(this.explain(failure));
    return this.child.exitCode;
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

  /** Some sentences, then the error that ended the service, or else the end of what it printed. */
  explain(...sentences: (string | false | undefined)[]): string {
    const tail = quoted(withoutNoise(this.output())).slice(-8);
    return lines(...sentences, this.describeCrash() ?? (tail.length > 0 && `\nIt printed:\n${tail.join('\n')}`));
  }

  private describeCrash(): string | undefined {
    const error = hasCrashed(this.output()) ? errorWithStackIn(this.output()) : undefined;
    return error && describePrinted('An error that nothing caught has ended the service:', error);
  }

  /** Whatever a check has noticed, an error in the other process is what the learner needs to see. */
  private async addErrorTo(failure: TestError | undefined): Promise<void> {
    if (!failure) return;
    // A line of the log is written after its answer.
    await setTimeout(100);
    const logged = errorsLoggedIn(this.output()).find(isUnexpected);
    const error = this.describeCrash() ?? (logged && describePrinted('The service has logged this error:', logged));
    if (error && !failure.message.includes(error)) failure.message = lines(failure.message, error);
  }

  private async whatIsOpen(): Promise<string | undefined> {
    this.child.send({ ask: 'open' }, () => {});
    const [reply] = await once(this.child, 'message', { signal: AbortSignal.timeout(1000) }).catch(() => []);
    return Object.entries(STILL_OPEN).find(([kind]) => reply?.open?.includes(kind))?.[1];
  }
}
