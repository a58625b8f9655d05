import { relative, sep } from 'node:path';
import type { Vitest } from 'vitest/node';
import { isInside } from '../../scripts/files/paths.ts';
import { isCode, isNoise } from '../../scripts/workspace/fingerprint.ts';

/**
 * Makes a watching Vitest rerun the checks that have run, whenever the workspace's code changes.
 *
 * By itself it reruns only a file that it sees importing the saved one, and it sees none: checks import the learner's
 * code by a computed path, and some read it with tsc, as a .http file, or in a Vitest of their own.
 */
export function rerunOnSave(vitest: Vitest, workspace: string): void {
  const isLearnersCode = (file: string) =>
    isInside(workspace, file) && isCode(file) && !relative(workspace, file).split(sep).some(isNoise);
  const checksThatRan = () =>
    vitest.state
      .getTestModules()
      .filter((check) => check.state() !== 'queued')
      .map((check) => check.moduleId);

  vitest.config.watchTriggerPatterns = [
    { pattern: /./, testsToRun: (file) => (isLearnersCode(file) ? checksThatRan() : undefined) },
  ];
  // Vitest watches only its own root, and reruns nothing for a deleted file.
  vitest.vite.watcher.add(workspace).on('unlink', (file) => {
    if (isLearnersCode(file)) vitest.watcher.onFileChange(file);
  });
}
