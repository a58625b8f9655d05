import type { Task } from '../course/course.ts';
import { requireChecks } from '../course/solutions.ts';
import { fingerprint } from '../workspace/fingerprint.ts';
import { withVerdict } from '../workspace/progress.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Checker, CheckRequest } from './checker.ts';
import { noLessons } from './protocol.ts';
import { shownFailure, type TaskResult } from './result.ts';

type RunRequest = Omit<CheckRequest, 'workspace' | 'lessons' | 'series'>;

/** Checks tasks of a workspace in order, and records each verdict with the code that it was given for. */
export async function* checkWorkspace(
  checker: Checker,
  workspace: Workspace,
  tasks: Task[],
  request: RunRequest,
): AsyncGenerator<TaskResult> {
  // Before any verdict is recorded.
  requireChecks(workspace.course.root, tasks);
  const lessons = noLessons();
  const shared = { ...request, workspace: workspace.folder, lessons, series: tasks.length > 1 ? lessons : undefined };
  try {
    for (const task of tasks) {
      const code = fingerprint(workspace.folder);
      const upcoming = request.upcoming ?? (task === tasks.at(-1) ? 0 : 1);
      const result = await checker.check(task, { ...shared, upcoming });
      const check = result.status === 'error' ? 'The code does not run' : shownFailure(result)?.name;
      workspace.update((progress) =>
        withVerdict(progress, task.id, { status: result.status, code }, { check, seed: request.seed }),
      );
      yield result;
    }
  } finally {
    checker.endSeries(lessons);
  }
}
