import { join } from 'node:path';
import { Writable } from 'node:stream';
import type { Vitest } from 'vitest/node';
import { type Course, pathsOf, starterFolder, type Task } from '../course/course.ts';
import { requireChecks } from '../course/solutions.ts';
import { withSlashes } from '../files/paths.ts';
import { confusesVite } from '../launch/root.cjs';
import { killTree } from '../system/processes.ts';
import { readCode } from '../workspace/fingerprint.ts';
import { withScratchCopy } from '../workspace/modules.ts';
import { CompiledCode } from './compiled.ts';
import { importVitest } from './import-vitest.cjs';
import { type Fault, type Lessons, noLessons, type RunSettings, stopIn } from './protocol.ts';
import type { TaskResult } from './result.ts';
import { Spares, type Worker } from './spares.ts';
import { faultOf, type Observation, testsOf, verdictOf } from './verdict.ts';
import { checkOptions } from './vitest-options.mts';

/** The last resort. The watchdog inside a worker stops a stuck one much sooner, and can say where it was. */
const DEADLINE_S = 90;
const REHEARSAL = 'tests/support/guard/rehearsal.ts';

export interface CheckRequest extends Pick<RunSettings, 'workspace' | 'seed' | 'command' | 'stopAtFailure' | 'inFull'> {
  /** Shared by the tasks of one run on one workspace, and added to by each. */
  lessons?: Lessons;
  /** Aborting kills the run, and makes `check` throw. */
  signal?: AbortSignal;
  /** How many checks are likely to follow at once. Their workers are started meanwhile. */
  upcoming?: number;
  /**
   * Checks that are given the same object may follow each other in one process, which saves most of their time. Each
   * still loads its modules anew. A process is passed on only if the check before left nothing behind in it.
   */
  series?: object;
}

/** Runs checks, one at a time, in a process apart from this one. It keeps Vitest loaded between them. */
export class Checker {
  private readonly spares: Spares;
  private readonly compiled: CompiledCode;
  private readonly vitest: Promise<Vitest>;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly root: string,
    env: NodeJS.ProcessEnv,
  ) {
    // The first worker warms up on another core while Vitest loads on this one.
    this.spares = new Spares(root, env);
    this.spares.prepare(1);
    this.compiled = new CompiledCode(root);
    this.vitest = this.startVitest();
    this.vitest.catch(() => {});
  }

  /** Gets a worker ready for a check that may come at any time. */
  prepare(count = 1): void {
    this.spares.prepare(count);
  }

  /**
   * Has the next worker check the lab's starter. That halves the time of its real check, since most of a first run goes
   * into loading and compiling what every check needs.
   */
  rehearse(course: Course, command: RunSettings['command']): Promise<void> {
    const rehearsal = async () => {
      const vitest = await this.vitest;
      if (!this.spares.isNextCold) return;
      const settings = { workspace: starterFolder(course), seed: 1, command, lessons: noLessons(), runByLab: true };
      vitest.provide('lab', settings);
      const worker = this.spares.take();
      const seen = await this.observe(vitest, REHEARSAL, worker).catch(() => undefined);
      if (isTidy(seen)) this.spares.putBack(worker);
      else killTree(worker.process);
    };
    // Whatever keeps a rehearsal from running will be reported by the next check.
    const done = this.queue.then(rehearsal).catch(() => {});
    this.queue = done;
    return done;
  }

  check(task: Task, request: CheckRequest): Promise<TaskResult> {
    const runIn = (workspace: string) => this.run(task, { ...request, workspace });
    const result = this.queue.then(() =>
      confusesVite(request.workspace)
        ? withScratchCopy(this.root, readCode(request.workspace), runIn)
        : runIn(request.workspace),
    );
    this.queue = result.catch(() => {});
    return result;
  }

  /** Ends the process that was kept for a series. */
  endSeries(series: object): void {
    this.spares.release(series);
  }

  async close(): Promise<void> {
    await this.spares.close();
    await this.queue;
    await (await this.vitest).close();
    await this.spares.close();
  }

  private async startVitest(): Promise<Vitest> {
    const { createVitest } = await importVitest();
    const nowhere = () => new Writable({ write: (_chunk, _encoding, done) => done() });
    const vitest = await createVitest(
      'test',
      { root: this.root, config: false, watch: false, reporters: [{}], cache: false },
      {
        test: { ...checkOptions, pool: this.spares.pool },
        plugins: [this.compiled.plugin],
        logLevel: 'silent',
        envDir: false,
        css: { postcss: {} },
      },
      { stdout: nowhere(), stderr: nowhere() },
    );
    await vitest.standalone();
    return vitest;
  }

  private async run(task: Task, request: CheckRequest): Promise<TaskResult> {
    const { workspace, seed, command, lessons = noLessons(), signal, upcoming = 0, series } = request;
    const { stopAtFailure, inFull } = request;
    requireChecks(this.root, [task]);
    const vitest = await this.vitest;
    signal?.throwIfAborted();
    this.compiled.forgetChanged(vitest);
    vitest.provide('lab', { workspace, seed, command, lessons, stopAtFailure, inFull, runByLab: true });

    const worker = this.spares.take(series);
    this.spares.prepare(Math.min(upcoming, 2));
    let seen: Observation | undefined;
    try {
      seen = await this.observe(vitest, pathsOf(task).check, worker, signal);
      signal?.throwIfAborted();
    } finally {
      if (series && isTidy(seen) && !signal?.aborted) this.spares.keep(worker, series);
      else killTree(worker.process);
    }

    const fault = faultOf(seen);
    if (fault?.module) lessons.unloadable[fault.module] = fault.message;
    if (seen.death || testsOf(seen).some((test) => test.meta().hung)) lessons.impatient = true;
    // A timer that an earlier check left running must not be blamed on this one.
    const wasShared = worker.runs > (worker.hasRehearsed ? 2 : 1);
    if (fault && !fault.module && wasShared) return this.run(task, { ...request, lessons });
    return verdictOf(task, seen);
  }

  private async observe(vitest: Vitest, path: string, worker: Worker, signal?: AbortSignal): Promise<Observation> {
    const file = withSlashes(join(this.root, path));
    const kill = () => killTree(worker.process);
    let seconds = 0;
    const timer = setInterval(() => ++seconds >= DEADLINE_S && kill(), 1000);
    signal?.addEventListener('abort', kill);

    const specification = vitest.getRootProject().createSpecification(file);
    // Or a worker that dies before it reports would leave the last run's results standing.
    vitest.state.clearFiles(vitest.getRootProject(), [file]);
    try {
      const { testModules, unhandledErrors } = await vitest.runTestSpecifications([specification]);
      return {
        module: testModules.find(({ moduleId }) => moduleId === file),
        strayErrors: unhandledErrors.map((error) => (typeof error === 'object' && error !== null ? error : {})),
        death: worker.diedEarly() ? await causeOfDeath(worker, seconds >= DEADLINE_S) : undefined,
      };
    } finally {
      clearInterval(timer);
      signal?.removeEventListener('abort', kill);
    }
  }
}

/** Whether the worker can be given another file. */
function isTidy(seen: Observation | undefined): boolean {
  return Boolean(seen?.module?.meta().tidy && !faultOf(seen));
}

async function causeOfDeath(worker: Worker, timedOut: boolean): Promise<Fault> {
  if (timedOut) return { message: `The checks did not finish within ${DEADLINE_S} s. Look for an endless loop.` };
  const output = await worker.output();
  if (/heap out of memory|invalid (size|table size|array length)/i.test(output)) {
    return { message: 'Your code ran out of memory. Look for an endless loop that keeps adding to something.' };
  }
  const how = worker.process.signalCode ?? `exit code ${worker.process.exitCode}`;
  return (
    stopIn(output) ?? {
      message: `The process that ran your code ended suddenly (${how}). Look for a call that ends it.`,
    }
  );
}
