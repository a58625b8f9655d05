import * as z from 'zod/mini';
import type { Course, Task } from '../course/course.ts';
import { FORMAT } from './stored.ts';

const taskProgressSchema = z.object({
  /** How the learner got past the task. It stays when later work breaks the task: only `goto` takes it back. */
  done: z.optional(z.enum(['passed', 'skipped'])),
  /** A `goto` put the reference solution in place, so the task works although the learner skipped it. */
  given: z.optional(z.boolean()),
  /** The latest verdict, and the fingerprint of the code that got it. */
  last: z.optional(z.object({ status: z.enum(['passed', 'failed', 'error']), code: z.string() })),
  /**
   * While the task fails: the check that the learner is shown, and since when it has not passed, in epoch milliseconds.
   * `seed` and `at` are those of its latest run.
   */
  failing: z.optional(
    z.object({ check: z.string(), since: z.number(), seed: z.optional(z.int()), at: z.optional(z.number()) }),
  ),
  hintsShown: z.optional(z.int().check(z.nonnegative())),
  /** The backup that holds the workspace as it was when the task began. */
  start: z.optional(z.int()),
});

export const progressSchema = z.object({ version: z.literal(FORMAT), tasks: z.record(z.string(), taskProgressSchema) });

export type Progress = z.infer<typeof progressSchema>;
export type TaskProgress = z.infer<typeof taskProgressSchema>;

/** `stale` passed, but the code has changed since. `broken` passed once, and failed its latest check. */
export type Standing = 'passed' | 'stale' | 'broken' | 'skipped' | 'failed' | 'todo';

export function isDone(standing: Standing): boolean {
  return standing === 'passed' || standing === 'stale' || standing === 'skipped';
}

export function noProgress(): Progress {
  return { version: FORMAT, tasks: {} };
}

export function withTask(progress: Progress, id: string, change: TaskProgress): Progress {
  return { ...progress, tasks: { ...progress.tasks, [id]: { ...progress.tasks[id], ...change } } };
}

export function withVerdict(
  progress: Progress,
  id: string,
  last: NonNullable<TaskProgress['last']>,
  { check = '', seed }: { check?: string; seed?: number } = {},
): Progress {
  if (last.status === 'passed') return withTask(progress, id, { last, done: 'passed', failing: undefined });
  const at = Date.now();
  return withTask(progress, id, {
    last,
    failing: { check, since: progress.tasks[id]?.failing?.since ?? at, seed, at },
  });
}

/** The failing task that was checked last. Tasks of one run share a seed, and the learner was shown the first of them. */
export function latestFailure(course: Course, progress: Progress): Task | undefined {
  const failingOf = ({ id }: Task) => progress.tasks[id]?.failing;
  const failing = course.tasks.filter(failingOf);
  const [latest] = failing.toSorted((a, b) => (failingOf(b)?.at ?? 0) - (failingOf(a)?.at ?? 0));
  return latest && failing.find((task) => failingOf(task)?.seed === failingOf(latest)?.seed);
}

/** Progress as it stands after a jump to `target`: what came before counts as done, and the rest is open again. */
export function withJump(progress: Progress, course: Course, target: Task | undefined): Progress {
  const start = target ? course.tasks.indexOf(target) : course.tasks.length;
  return course.tasks.reduce((result, { id }, index) => {
    const { done = 'skipped', last } = progress.tasks[id] ?? {};
    const kept = { done, given: true, failing: undefined, last: last?.status === 'passed' ? last : undefined };
    return withTask(
      result,
      id,
      index < start
        ? kept
        : { done: undefined, given: undefined, last: undefined, failing: undefined, start: undefined },
    );
  }, progress);
}

/** Earlier progress brought back. A hint that has been seen stays seen. */
export function withHintsOf(present: Progress, earlier: Progress): Progress {
  return Object.entries(present.tasks).reduce(
    (result, [id, { hintsShown }]) => (hintsShown ? withTask(result, id, { hintsShown }) : result),
    earlier,
  );
}

/** Whether the task has worked in this workspace, so that a failure now is a regression. */
export function hasWorked(progress: Progress, task: Task): boolean {
  const { done, given } = progress.tasks[task.id] ?? {};
  return done === 'passed' || given === true;
}

/** The first task that has not passed and was not skipped. */
export function currentTask(course: Course, progress: Progress): Task | undefined {
  return course.tasks.find(({ id }) => !progress.tasks[id]?.done);
}

/** `code` is the workspace's fingerprint now, if it can be known. */
export function standingOf(progress: Progress, task: Task, code: string | undefined): Standing {
  const { done, last } = progress.tasks[task.id] ?? {};
  if (hasWorked(progress, task) && last && last.status !== 'passed') return 'broken';
  if (done === 'skipped') return 'skipped';
  if (done !== 'passed') return last ? 'failed' : 'todo';
  return last && last.code === code ? 'passed' : 'stale';
}
