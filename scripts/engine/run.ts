import type { Task } from '../course/course.ts';
import { fingerprint } from '../workspace/fingerprint.ts';
import { withVerdict } from '../workspace/progress.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Checker, CheckRequest } from './checker.ts';
import { noLessons } from './protocol.ts';
import type { TaskResult } from './result.ts';

type RunRequest = Omit<CheckRequest, 'workspace' | 'lessons'>;

/** Checks tasks of a workspace in order, and records each verdict with the code that it was given for. */
export async function* checkWorkspace(
  checker: Checker,
  workspace: Workspace,
  tasks: Task[],
  request: RunRequest,
): AsyncGenerator<TaskResult> {
  const lessons = noLessons();
  for (const [index, task] of tasks.entries()) {
    const code = fingerprint(workspace.folder);
    const upcoming = tasks.length - index - 1 + (request.upcoming ?? 0);
    const result = await checker.check(task, { ...request, workspace: workspace.folder, lessons, upcoming });
    workspace.update((progress) => withVerdict(progress, task.id, { status: result.status, code }));
    yield result;
  }
}
