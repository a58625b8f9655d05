// The one file of the inner Vitest run: the learner's test, once for a correct service and once for each bug.
import express, { type ErrorRequestHandler, type RequestHandler } from 'express';
import { afterAll, beforeAll, describe, vi } from 'vitest';
import { catchCrashes, firstFault } from '../guard/faults.ts';
import { captureOutput, takeOutput } from '../guard/output.ts';
import { startWatchdog, whileLoading } from '../guard/watch.ts';
import type { CreateApp } from '../service.ts';
import { inWorkspace } from '../settings.ts';
import { bugs } from './bugs.ts';
import { CORRECT, LEARNER_TEST } from './names.ts';

captureOutput();
catchCrashes();
startWatchdog();

let planted: RequestHandler | undefined;
let thrown: string | undefined;

const noteError: ErrorRequestHandler = (error, _req, _res, next) => {
  const isWiring =
    error instanceof TypeError && /undefined \(reading '(list|find|add|replace|remove)'/.test(error.message);
  if (isWiring)
    thrown =
      'The app that it builds has no repository. Write `createApp({ courses: new InMemoryCourseRepository() })`.';
  next(error);
};

const app: { createApp: CreateApp } = await whileLoading(
  'src/app.ts',
  () => import(/* @vite-ignore */ inWorkspace('src/app.ts')),
);
const createApp: CreateApp = (options) =>
  express()
    .use((req, res, next) => (planted ? planted(req, res, next) : next()))
    .use(app.createApp(options))
    .use(noteError);
vi.doMock(inWorkspace('src/app.ts'), () => ({ ...app, createApp }));

for (const [round, name] of [CORRECT, ...Object.keys(bugs)].entries()) {
  describe(name, async () => {
    beforeAll(() => {
      planted = bugs[name];
    });
    // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a hook's needs from this pattern.
    afterAll(({}, suite) => {
      Object.assign(suite.meta, { output: takeOutput(), fault: firstFault(), thrown });
    });
    // The query makes each round a module of its own, with its own top-level state.
    await import(/* @vite-ignore */ `${inWorkspace(LEARNER_TEST)}?round=${round}`);
  });
}
