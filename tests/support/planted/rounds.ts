// The one file of the inner Vitest run: the learner's test, once for a correct service and once for each bug.
import express, { type RequestHandler } from 'express';
import { afterEach, aroundAll, beforeEach, describe, type RunnerTask, vi } from 'vitest';
import { catchCrashes, firstFault } from '../guard/faults.ts';
import { captureOutput, takeOutput } from '../guard/output.ts';
import { startWatchdog, whileLoading } from '../guard/watch.ts';
import { withinLoadLimit } from '../load-limit.ts';
import type { CreateApp } from '../service.ts';
import { inWorkspace } from '../settings.ts';
import { bugs } from './bugs.ts';
import { CORRECT, LEARNER_TEST } from './names.ts';
import { noteApp, notes, startWatching, stopWatching } from './watch.ts';

captureOutput();
catchCrashes();
startWatchdog();

let planted: RequestHandler | undefined;

const app: { createApp: CreateApp } = await whileLoading('src/app.ts', () => {
  startWatching();
  return import(/* @vite-ignore */ inWorkspace('src/app.ts'));
});
const createApp: CreateApp = (options) => {
  const outer = express().use((req, res, next) => (planted ? planted(req, res, next) : next()));
  noteApp(outer, options);
  return notes.gotFactory ? outer : outer.use(app.createApp(options));
};
vi.doMock(inWorkspace('src/app.ts'), () => ({ ...app, createApp }));

function hasFailed(task: RunnerTask): boolean {
  return task.result?.state === 'fail' || (task.type === 'suite' && task.tasks.some(hasFailed));
}

let correct: RunnerTask | undefined;

/** The first failure on the correct service settles the verdict, so nothing after it runs, or waits again. */
function runUntilSettled(name: string): void {
  // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a hook's needs from this pattern.
  aroundAll(async (run, {}, round) => {
    if (correct && hasFailed(correct)) throw new Error('The test has failed on the correct service.');
    correct ??= round;
    planted = bugs[name];
    await run();
    stopWatching();
    if (name === CORRECT) Object.assign(round.meta, { output: takeOutput(), fault: firstFault(), notes });
  });
  if (name !== CORRECT) return;

  beforeEach(({ task, skip }) => {
    const isRetry = Boolean(task.result?.retryCount || task.result?.repeatCount);
    if (correct && !isRetry && !task.concurrent && hasFailed(correct)) skip();
  });
  afterEach(({ task }) => {
    if (task.concurrent || task.result?.state !== 'pass') return;
    for (const request of notes.requests.slice(notes.passed)) request.isLate = request.isSent && !request.answer;
    notes.passed = notes.requests.length;
  });
}

for (const [round, name] of [CORRECT, ...Object.keys(bugs)].entries()) {
  describe(name, async () => {
    runUntilSettled(name);
    // The query makes each round a module of its own, with its own top-level state.
    await withinLoadLimit(LEARNER_TEST, import(/* @vite-ignore */ `${inWorkspace(LEARNER_TEST)}?round=${round}`));
  });
}
