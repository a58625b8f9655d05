// The one user of Vitest's custom pools. Vitest marks them experimental, which is why its version is pinned.
import type { ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { PoolRunnerInitializer, PoolWorker } from 'vitest/node';
import { cleanEnvironment } from '../system/environment.ts';
import { exitOf, hasEnded, keepTail, killTree, spawnTree } from '../system/processes.ts';

/** Any name but those of Vitest's own pools, which would silently be used instead. */
const POOL_NAME = 'lab-spare';

export interface Worker {
  process: ChildProcess;
  /** The end of what it printed, once it has ended. */
  output(): Promise<string>;
  /** Whether it ended before it had finished its file. */
  diedEarly(): boolean;
}

/** Worker processes that are started ahead of need. Each runs one check file. */
export class Spares {
  private waiting: Worker[] = [];
  private taken: Worker | undefined;

  constructor(
    private readonly root: string,
    private readonly env: NodeJS.ProcessEnv,
  ) {}

  /** Starts workers until `count` are waiting. */
  prepare(count: number): void {
    this.waiting = this.waiting.filter((worker) => worker.process.connected);
    while (this.waiting.length < count) this.waiting.push(this.spawn());
  }

  /** Sets a worker aside for Vitest's next run. */
  take(): Worker {
    this.prepare(1);
    this.taken = this.waiting.shift() ?? this.spawn();
    return this.taken;
  }

  async close(): Promise<void> {
    const workers = [...this.waiting.splice(0), ...(this.taken ? [this.taken] : [])];
    for (const worker of workers) killTree(worker.process);
    await Promise.all(workers.map((worker) => exitOf(worker.process)));
  }

  readonly pool: PoolRunnerInitializer = {
    name: POOL_NAME,
    createPoolWorker: () => asPoolWorker((this.taken ?? this.take()).process),
  };

  private spawn(): Worker {
    const entry = join(this.root, 'scripts/engine/spare-worker.mjs');
    const child = spawnTree(process.execPath, ['--experimental-import-meta-resolve', '--no-warnings', entry], {
      cwd: this.root,
      env: { ...cleanEnvironment(this.env), NODE_ENV: 'test', TEST: 'true', VITEST: 'true' },
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
      serialization: 'advanced',
    });
    // A failure to start or to send shows as the worker's exit.
    child.on('error', () => {});
    const tail = keepTail(child);
    const closed = new Promise((resolve) => child.once('close', resolve));

    let finished = false;
    child.on('message', (message) => {
      if (typeof message === 'object' && 'type' in message && message.type === 'testfileFinished') {
        finished ||= !hasEnded(child);
      }
    });
    return {
      process: child,
      // A process that escaped the group could hold the pipes open for ever.
      output: () => Promise.race([closed, setTimeout(500, undefined, { ref: false })]).then(tail),
      diedEarly: () => !finished,
    };
  }
}

function asPoolWorker(child: ChildProcess): PoolWorker {
  /** Vitest would wait a minute for some of a dead worker's replies. The runner finds out about the death by itself. */
  function answerForDead(type: string): void {
    const reply = { start: 'started', stop: 'stopped', run: 'testfileFinished' }[type];
    if (reply) setImmediate(() => child.emit('message', { __vitest_worker_response__: true, type: reply }));
  }

  let awaited = '';
  child.once('exit', () => answerForDead(awaited));

  return {
    name: POOL_NAME,
    on: (event, listener) => event !== 'exit' && event !== 'error' && child.on(event, listener),
    off: (event, listener) => child.off(event, listener),
    deserialize: (data) => data,
    start: async () => {},
    stop: async () => killTree(child),
    send(message) {
      if (message.__vitest_worker_request__) awaited = message.type;
      if (hasEnded(child)) answerForDead(message.type);
      else child.send(message, () => {});
    },
  };
}
