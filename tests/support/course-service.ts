// The learner's `CourseService`: on its own, and watched while it serves the routes.
import { AsyncLocalStorage } from 'node:async_hooks';
import { expect, onTestFinished } from 'vitest';
import type { Client } from './client.ts';
import type { CourseRepository } from './data.ts';
import { isRecord } from './failure.ts';
import { intercepted } from './faults.ts';
import { load } from './load.ts';
import { serve } from './service.ts';
import { replace, spyOnExport } from './spies.ts';

const PATH = 'src/courses/service.ts';

type Service = Record<string, unknown>;
type ServiceClass = new (...args: unknown[]) => Service;

export async function serviceOn(courses: CourseRepository): Promise<Service> {
  const CourseService = await load<ServiceClass>(PATH, 'CourseService', 'It is a class that takes the repository.');
  const service = new CourseService(courses);
  for (const name of ['get', 'create', 'update', 'remove'])
    expect(typeof service[name], `\`CourseService\` needs the method \`${name}\`.`).toBe('function');
  return service;
}

interface Watched {
  api: Client;
  /** The repository's methods that were called from outside the service. */
  bypasses: string[];
  /** What the service has given to its callers. */
  results: unknown[];
}

/** Serves an app whose service is watched, whatever its methods are called. `onFailure` can swap a failure, or throw. */
export async function watchService(
  courses: CourseRepository,
  onFailure = (failure: Record<string, unknown>): unknown => failure,
): Promise<Watched> {
  const { constructor: CourseService } = await serviceOn(courses);
  const inside = new AsyncLocalStorage<true>();
  onTestFinished(() => inside.disable());
  const bypasses: string[] = [];
  const results: unknown[] = [];

  const note = (result: unknown) => {
    results.push(result);
    return isRecord(result) && result.ok === false ? onFailure(result) : result;
  };
  const watchMethodsOf = (owner: object) => {
    for (const [name, { value: method }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (typeof method !== 'function' || name === 'constructor') continue;
      replace(owner, name, function (this: unknown, ...args: unknown[]) {
        if (inside.getStore()) return method.apply(this, args);
        const result = inside.run(true, () => method.apply(this, args));
        return result instanceof Promise ? result.then(note) : note(result);
      });
    }
  };

  for (let owner = CourseService.prototype; owner && owner !== Object.prototype; owner = Object.getPrototypeOf(owner))
    watchMethodsOf(owner);
  // A method that is written as an arrow function belongs to the instance.
  await spyOnExport<ServiceClass>(PATH, 'CourseService', {
    construct(Class, args) {
      const service = new Class(...args);
      watchMethodsOf(service);
      return service;
    },
  });

  const api = await serve(intercepted(courses, (method) => inside.getStore() ?? bypasses.push(method)));
  bypasses.length = 0;
  return { api, bypasses, results };
}

/** Whether a value is, or has somewhere in it, a list of just this course. */
export function holdsOnly(value: unknown, id: string, depth = 4): boolean {
  if (typeof value !== 'object' || value === null || depth === 0) return false;
  if (Array.isArray(value) && value.length === 1 && value[0]?.id === id) return true;
  return Object.values(value).some((part) => holdsOnly(part, id, depth - 1));
}
