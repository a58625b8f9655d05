import type { Express } from 'express';
import { onTestFinished } from 'vitest';
import { Client } from './client.ts';
import type { CourseRepository } from './data.ts';
import { isRecord } from './failure.ts';
import { raise } from './guard/faults.ts';
import { linkedFiles, load, settingUp } from './load.ts';
import { inWorkspace } from './settings.ts';
import { jwt } from './tokens.ts';
import { watchMounts } from './trace/layers.ts';
import { isWatched, watchClassesIn, watched } from './trace/repositories.ts';
import { watchResults } from './trace/results.ts';

// Before any of the learner's modules loads, since a module may make a router as it does.
watchMounts();

export type CreateApp = (options: { courses: CourseRepository }) => Express;

export async function newRepository(): Promise<CourseRepository> {
  const Repository = await load<new () => CourseRepository>('src/courses/repository.ts', 'InMemoryCourseRepository');
  return watched('courses', await settingUp(() => new Repository()));
}

/** The options of later steps, set so that earlier checks go on passing. An earlier service ignores them. */
const LATER_OPTIONS = { environment: 'development', docs: true, jwt, rateLimit: { limit: 100_000, windowSeconds: 60 } };

const REPOSITORIES = ['courses', 'lessons', 'syllabi'];

/** Only files that the app imports are touched, since loading any other would run code that the service never runs. */
async function watchOtherRepositories(): Promise<void> {
  for (const file of linkedFiles) {
    const feature = /^src\/(?!courses\/)([\w-]+)\/([\w-]*-)?repository\.ts$/.exec(file)?.[1];
    if (feature) watchClassesIn(await import(/* @vite-ignore */ inWorkspace(file)).catch(() => ({})), feature);
  }
}

/** Builds the learner's app, and serves it until the check ends. */
export async function serve(courses: CourseRepository, options: object = {}): Promise<Client> {
  const createApp = await load<CreateApp>('src/app.ts', 'createApp');
  const given = Object.entries({ courses, ...LATER_OPTIONS, ...options }).map(([name, value]) => [
    name,
    REPOSITORIES.includes(name) && isRecord(value) ? watched(name, value) : value,
  ]);
  await Promise.all([watchResults(), watchOtherRepositories()]);
  // In an array, so that a promise is seen for what it is, and not awaited.
  const [app] = await settingUp(() => [createApp(Object.fromEntries(given))]);
  if (typeof app?.use !== 'function')
    throw raise('`createApp` in src/app.ts must end with `return app`, and must not be async.');
  const client = await Client.open(app, { isPlain: isWatched(courses) && Object.keys(options).length === 0 });
  onTestFinished(() => client.close());
  return client;
}
