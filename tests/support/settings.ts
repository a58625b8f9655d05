import { join } from 'node:path';
import { inject } from 'vitest';
import { withSlashes } from '../../scripts/files/paths.ts';

/** Which workspace is being checked, with which seed. */
export const settings = inject('lab');

export const labRoot = join(import.meta.dirname, '..', '..');

export function inWorkspace(path: string): string {
  return withSlashes(join(settings.workspace, path));
}

/** A lab command as this learner has to type it. */
export function labCommand(words: string): string {
  return `${settings.command.lab} ${words}${settings.command.suffix}`;
}
