// The main thread's side of the watchdog. A synchronous loop stops every timer here, Vitest's timeouts included.
import { url as debuggerUrl } from 'node:inspector';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { STOP_MARK } from '../../../scripts/engine/protocol.ts';
import { inWorkspace, settings } from '../settings.ts';
import { perProcess } from './process.ts';

export const LOAD_LIMIT_S = 10;

/** Processor time that code may use without once giving way. */
const BUSY_LIMIT_MS = { loading: 8000, running: settings.lessons.impatient ? 1500 : 4000 };

const heartbeat = perProcess('heartbeat', () => new Int32Array(new SharedArrayBuffer(4)));
let watchdog: Worker | undefined;

function enter(limitMs: number, module?: string): void {
  watchdog?.postMessage({ limitMs, module, workspace: inWorkspace('.') });
}

export function startWatchdog(): void {
  // Under a debugger, a pause at a breakpoint would look like a hang.
  if (debuggerUrl()) return;
  watchdog = perProcess('watchdog', () => {
    const workerData = { heartbeat, mark: settings.runByLab ? STOP_MARK : undefined };
    const thread = new Worker(join(import.meta.dirname, 'watchdog.cjs'), { execArgv: [], workerData });
    thread.unref();
    setInterval(() => Atomics.add(heartbeat, 0, 1), 100).unref();
    return thread;
  });
  enter(BUSY_LIMIT_MS.running);
}

/** Allows `work` the longer time that loading may take. */
export async function whileLoading<T>(module: string | undefined, work: () => T | Promise<T>): Promise<T> {
  enter(module ? BUSY_LIMIT_MS.loading : BUSY_LIMIT_MS.running, module);
  try {
    return await work();
  } finally {
    Atomics.add(heartbeat, 0, 1);
    enter(BUSY_LIMIT_MS.running);
  }
}
