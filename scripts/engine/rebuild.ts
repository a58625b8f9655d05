import { absentImports } from '../course/solutions.ts';
import { type Progress, withTask } from '../workspace/progress.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Checker } from './checker.ts';
import type { RunSettings } from './protocol.ts';
import { checkWorkspace } from './run.ts';
import { randomSeed } from './seed.ts';

/** Works out a lost progress file again: verdicts from the checks, and the start of each task from the backups. */
export async function rebuildProgress(
  workspace: Workspace,
  env: NodeJS.ProcessEnv,
  command: RunSettings['command'],
): Promise<void> {
  const { course } = workspace;
  const starts = workspace.backups.list().filter(({ manifest }) => manifest?.kind === 'start');
  const withStart = (progress: Progress, { id, manifest }: (typeof starts)[number]) =>
    withTask(progress, manifest?.subject ?? '', { start: id });
  workspace.update((progress) => starts.reduce(withStart, progress));

  const checker = new Checker(course.root, env);
  try {
    const request = { seed: randomSeed(), command };
    const begun = starts.map(({ manifest }) => manifest?.subject);
    const furthest = course.tasks.findLast(({ id }) => begun.includes(id))?.step ?? 0;
    for (const { number, tasks } of course.steps.filter((step) => step.tasks.length > 0)) {
      let hasWork = false;
      const runnable = tasks.filter((task) => absentImports(course.root, [task]).length === 0);
      for await (const { score } of checkWorkspace(checker, workspace, runnable, request)) hasWork ||= score > 0;
      // The rest of the course would take half a minute to fail.
      if (!hasWork && number >= furthest) break;
    }
  } finally {
    await checker.close();
  }
}
