// Shows what src/server.ts does where no ordinary request can.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { Server } from './server.ts';
import { DESTROYED, FAULT } from './spy-marks.ts';

/** The `preload` of a server that the functions here are used on. */
export const spy = join(import.meta.dirname, 'spy-preload.mjs');

/** Tells the app's environment by its 500, which shows the error in development only. */
export async function expectAppToRunIn(server: Server, environment: 'development' | 'production'): Promise<void> {
  const { status, text } = await server.api.get(`/api/courses/${FAULT.id}`);
  // A repository whose methods are not on its prototype is out of the spy's reach.
  if (status !== 500) return;
  expect(
    text.includes(FAULT.message) ? 'development' : 'production',
    `The settings say ${environment}, and the app's 500 is that of the other environment. src/server.ts must give \`createApp\` the \`environment\` of the settings.`,
  ).toBe(environment);
}

/** Gives a function that tells whether the service in `home` has called `db.destroy()` since now. */
export function watchForDestroy(home: string): () => boolean {
  rmSync(join(home, DESTROYED), { force: true });
  return () => existsSync(join(home, DESTROYED));
}
