// The one user of Vitest's custom pools. Vitest marks them experimental, which is why its version is pinned.
import type { ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { PoolRunnerInitializer, PoolWorker } from 'vitest/node';
import { cleanEnvironment } from '../system/environment.ts';
import { exitOf, hasEnded, keepTail, killTree, spawnTree } from '../system/processes.ts';

/** Any name but those of Vitest's own pools, which would silently be used instead. */
const POOL_NAME = 'lab-spare';

/** Each file leaves its compiled modules in a worker's memory. */
const MOST_RUNS = 20;

export interface Worker {
  process: ChildProcess;
  /** How many check files it has been given. */
  runs: number;
  /** Its first file was the rehearsal, which runs none of a learner's code. */
  hasRehearsed?: boolean;
  /** The end of what it printed, once it has ended. */
  output(): Promise<string>;
  /** Whether it ended before it had finished its file. */
  diedEarly(): boolean;
}

/** Worker processes that are started ahead of need. */
export class Spares {
  private waiting: Worker[] = [];
  private taken: Worker | undefined;
  private kept: { worker: Worker; series: object } | undefined;

  constructor(
    private readonly root: string,
    private readonly env: NodeJS.ProcessEnv,
  ) {}

  /** Starts workers until `count` are waiting. */
  prepare(count: number): void {
    this.waiting = this.waiting.filter((worker) => worker.process.connected);
    while (this.waiting.length < count) this.waiting.push(this.spawn());
  }

  /** Sets a worker aside for Vitest's next run: the one that was kept for this series, or else a fresh one. */
  take(series?: object): Worker {
    const { kept } = this;
    if (kept && kept.series === series && kept.worker.process.connected) {
      this.kept = undefined;
      this.taken = kept.worker;
    } else {
      if (kept) this.release(kept.series);
      this.prepare(1);
      this.taken = this.waiting.shift() ?? this.spawn();
    }
    this.taken.runs++;
    return this.taken;
  }

  /** Whether the worker that is next in line would gain from a rehearsal. */
  get isNextCold(): boolean {
    return !this.kept && this.waiting[0]?.runs === 0;
  }

  /** Puts a worker first in line again, after its rehearsal. */
  putBack(worker: Worker): void {
    worker.hasRehearsed = true;
    this.waiting.unshift(worker);
  }

  keep(worker: Worker, series: object): void {
    this.kept = { worker, series };
    if (worker.runs >= MOST_RUNS) this.release(series);
  }

  release(series: object): void {
    if (this.kept?.series !== series) return;
    killTree(this.kept.worker.process);
    this.kept = undefined;
  }

  async close(): Promise<void> {
    const workers = [...this.waiting.splice(0), ...(this.taken ? [this.taken] : [])];
    for (const worker of workers) killTree(worker.process);
    await Promise.all(workers.map((worker) => exitOf(worker.process)));
  }

  readonly pool: PoolRunnerInitializer = {
    name: POOL_NAME,
    createPoolWorker: () => asPoolWorker(this.taken ?? this.take()),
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

    let finished = 0;
    child.on('message', (message) => {
      const isEnd = typeof message === 'object' && 'type' in message && message.type === 'testfileFinished';
      if (isEnd && !hasEnded(child)) finished = worker.runs;
    });
    const worker: Worker = {
      process: child,
      runs: 0,
      // A process that escaped the group could hold the pipes open for ever.
      output: () => Promise.race([closed, setTimeout(500, undefined, { ref: false })]).then(tail),
      diedEarly: () => finished < worker.runs,
    };
    return worker;
  }
}

/** To Vitest, each file has a worker of its own. The process is started only once, and the checker decides when it ends. */
function asPoolWorker({ process: child, runs }: Worker): PoolWorker {
  function answerInstead(type: string): void {
    const reply = { start: 'started', stop: 'stopped', run: 'testfileFinished' }[type];
    if (reply) setImmediate(() => child.emit('message', { __vitest_worker_response__: true, type: reply }));
  }

  // Vitest would wait a minute for some of a dead worker's replies. The checker finds out about the death by itself.
  let awaited = '';
  const onExit = () => answerInstead(awaited);
  child.once('exit', onExit);

  const listeners: [string, (data: unknown) => void][] = [];
  return {
    name: POOL_NAME,
    on(event, listener) {
      if (event === 'exit' || event === 'error') return;
      listeners.push([event, listener]);
      child.on(event, listener);
    },
    off: (event, listener) => child.off(event, listener),
    deserialize: (data) => data,
    start: async () => {},
    async stop() {
      child.off('exit', onExit);
      for (const [event, listener] of listeners) child.off(event, listener);
    },
    send(message) {
      const type = message.__vitest_worker_request__ ? message.type : undefined;
      awaited = type ?? awaited;
      if (type === 'stop' || (type === 'start' && runs > 1) || hasEnded(child)) answerInstead(message.type);
      else child.send(message, () => {});
    },
  };
}
