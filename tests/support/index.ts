// What a check file imports.
import { test as base } from 'vitest';
import type { Client } from './client.ts';
import type { CourseRepository } from './data.ts';
import './course-matchers.ts';
import { newRepository, serve } from './service.ts';

export { describe, expect } from 'vitest';
export { onPurpose } from './client.ts';
export * from './data.ts';
export { eventually } from './eventually.ts';
export { aFault, failing, intercepted, overlapping } from './faults.ts';
export { load } from './load.ts';
export { between, hex, oneOf } from './random.ts';
export { serve } from './service.ts';

interface Fixtures {
  /** A new, empty repository. */
  courses: CourseRepository;
  /** A client for a new app on that repository. */
  api: Client;
}

export const test = base.extend<Fixtures>({
  // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's needs from this pattern.
  courses: async ({}, use) => use(await newRepository()),
  api: async ({ courses }, use) => use(await serve(courses)),
});

/** Marks a check that passes before its task is begun. It guards against breaking things, and earns no credit. */
export const alreadyTrue = { meta: { alreadyTrue: true } };
