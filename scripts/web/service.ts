// The learner's service, as the page shows it.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { RunningService } from '../engine/running-service.ts';
import { withoutNoise } from '../engine/service.ts';
import type { Exchange } from '../engine/trace.ts';
import { HttpFileError } from '../http-file/parse.ts';
import { readHttpFile, runHttpFile } from '../http-file/run.ts';
import { type HttpRequest, sendRequest } from '../http-file/send.ts';
import { toExchange } from '../http-file/show.ts';
import { messageOf } from '../system/errors.ts';
import { isListening } from '../system/ports.ts';
import { hasEnded, keepTail } from '../system/processes.ts';
import type { Workspace } from '../workspace/workspace.ts';

export const HTTP_FILE = 'CourseCatalog.http';

const START_LIMIT_MS = 20_000;
const PATIENCE_MS = 10_000;

export class ServicePanel {
  state: 'starting' | 'running' | 'stopped' = 'starting';
  output = (): string => '';
  /** The latest run of the .http file. */
  run: { sent: { title: string; exchange: Exchange }[]; fault?: string } | undefined;
  private readonly service: RunningService;
  private started: Promise<void> = Promise.resolve();

  constructor(
    private readonly workspace: Workspace,
    readonly port: number,
    env: NodeJS.ProcessEnv,
    private readonly onChange: () => void,
  ) {
    this.service = new RunningService(workspace, {
      port,
      env: { ...env, NO_COLOR: '1' },
      stdio: 'pipe',
      onEnd: () => this.become('stopped'),
      onStart: (child) => {
        const tail = keepTail(child, 4000);
        this.output = () => withoutNoise(tail());
        for (const stream of [child.stdout, child.stderr]) stream?.on('data', onChange);
        this.started = this.awaitStart(() => hasEnded(child));
      },
    });
  }

  restart(): Promise<void> {
    this.become('starting');
    return this.service.restart();
  }

  stop(): Promise<void> {
    return this.service.stop();
  }

  async runHttpFile(): Promise<void> {
    const run: NonNullable<ServicePanel['run']> = { sent: [] };
    this.run = run;
    const file = join(this.workspace.folder, HTTP_FILE);
    const send = (request: HttpRequest) =>
      sendRequest({ ...request, url: `http://localhost:${this.port}${request.url}` }, PATIENCE_MS);
    try {
      await this.started;
      if (this.state !== 'running') throw new Error('your service is not running');
      if (!existsSync(file)) throw new Error('the workspace has no such file');
      for await (const { block, request, response } of runHttpFile(readHttpFile(file), send)) {
        run.sent.push({ title: block.title ?? `Line ${block.url.line}`, exchange: toExchange(request, response) });
      }
    } catch (error) {
      run.fault =
        error instanceof HttpFileError
          ? `Line ${error.line}: ${error.message}`
          : `${HTTP_FILE} did not run to its end: ${messageOf(error)}.`;
    }
    this.onChange();
  }

  private async awaitStart(isOver: () => boolean): Promise<void> {
    for (const deadline = Date.now() + START_LIMIT_MS; !isOver(); await setTimeout(50)) {
      if (await isListening(this.port)) return this.become('running');
      if (Date.now() > deadline) return this.become('stopped');
    }
  }

  private become(state: ServicePanel['state']): void {
    this.state = state;
    this.onChange();
  }
}
