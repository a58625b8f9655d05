import type { Call, Exchange, Trace } from './trace.ts';
import type { TypeReport } from './type-errors/report.ts';

export interface CheckResult {
  name: string;
  /** `skipped` means that the code crashed before this check's turn. */
  status: 'passed' | 'failed' | 'skipped';
  message?: string;
  /** False for a check that passes before the task is begun. */
  credit: boolean;
  /** This failure is more basic than those before it, so it is the one to show. */
  leads?: true;
  /** The end of `message`, if that belongs after the request's path: a cause, or another line to look at. */
  cause?: string;
  /** The request that the failure is about. */
  exchange?: Exchange;
  /** For a failure that is about no request: the call of a repository that it is about. */
  call?: Call;
  trace?: Trace;
  /** What the learner's code printed during the check. */
  output?: string;
}

export interface TaskResult {
  id: string;
  title: string;
  /** `error` means that the code did not load, crashed or hung. */
  status: 'passed' | 'failed' | 'error';
  score: number;
  /** The cause of an `error`. */
  message?: string;
  checks: CheckResult[];
}

/** Printed as it is by `check --json`. */
export interface RunResult {
  version: 1;
  seed: number;
  passed: boolean;
  tasks: TaskResult[];
  /** It has no part in `passed`. Missing where no learner's code was checked. */
  types?: TypeReport;
}

export function runResult(seed: number, tasks: TaskResult[], types?: TypeReport): RunResult {
  return { version: 1, seed, passed: tasks.every(({ status }) => status === 'passed'), tasks, types };
}

export function scoreOf(status: TaskResult['status'], checks: CheckResult[]): number {
  if (status !== 'failed') return status === 'passed' ? 1 : 0;
  // Breaking what used to work costs a share too, so that only a passed task scores 1.
  const counted = checks.filter((check) => check.credit || check.status !== 'passed');
  const passed = counted.filter((check) => check.status === 'passed');
  return Math.floor((100 * passed.length) / Math.max(1, counted.length)) / 100;
}

/** The one failure that is shown in full: the crash if there was one, and otherwise the most basic. */
export function shownFailure({ checks, message }: TaskResult): CheckResult | undefined {
  const failed = checks.filter(({ status }) => status === 'failed');
  return failed.find((check) => check.message === message) ?? failed.find(({ leads }) => leads) ?? failed[0];
}

/** The failed checks, with the shown one first. */
export function failuresOf(result: TaskResult): CheckResult[] {
  const shown = shownFailure(result);
  return shown ? [shown, ...result.checks.filter((check) => check.status === 'failed' && check !== shown)] : [];
}

/** The message that a learner reads first. */
export function firstMessage(result: TaskResult): string {
  return result.message ?? shownFailure(result)?.message ?? '';
}
