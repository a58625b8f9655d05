import type { Express } from 'express';
import { Client } from './client.ts';
import type { CourseRepository } from './data.ts';
import { raise } from './guard/faults.ts';
import { load, settingUp } from './load.ts';

export type CreateApp = (options: { courses: CourseRepository }) => Express;

export async function newRepository(): Promise<CourseRepository> {
  const Repository = await load<new () => CourseRepository>('src/courses/repository.ts', 'InMemoryCourseRepository');
  return settingUp(() => new Repository());
}

/** Builds the learner's app and serves it. The caller closes the client. */
export async function serve(courses: CourseRepository, options: object = {}): Promise<Client> {
  const createApp = await load<CreateApp>('src/app.ts', 'createApp');
  // In an array, so that a promise is seen for what it is, and not awaited.
  const [app] = await settingUp(() => [createApp({ courses, ...options })]);
  if (typeof app?.use !== 'function')
    throw raise('`createApp` in src/app.ts must end with `return app`, and must not be async.');
  return Client.open(app);
}
