import type { TestCase, TestModule } from 'vitest/node';
import type { Task } from '../course/course.ts';
import type { Fault } from './protocol.ts';
import { type CheckResult, scoreOf, type TaskResult } from './result.ts';

/** Everything that was seen of one run of one check file. */
export interface Observation {
  module: TestModule | undefined;
  /** Errors outside any check. */
  strayErrors: { message?: string }[];
  /** Why the worker ended before its time, if it did. */
  death: Fault | undefined;
}

export function testsOf({ module }: Observation): TestCase[] {
  return module ? [...module.children.allTests()] : [];
}

export function faultOf(seen: Observation): Fault | undefined {
  const tests = testsOf(seen);
  const suites = seen.module ? [seen.module, ...seen.module.children.allSuites()] : [];
  const [stray] = [...suites.flatMap((suite) => suite.errors()), ...seen.strayErrors];
  const unfinished = tests.length === 0 || tests.some((test) => !['passed', 'failed'].includes(test.result().state));

  return (
    seen.death ??
    tests.find((test) => test.meta().fault)?.meta().fault ??
    (stray && { message: stray.message ?? 'Something threw a value that is not an Error.' }) ??
    (unfinished ? { message: 'Some of the checks did not run, so the task cannot pass.' } : undefined)
  );
}

function toCheck(test: TestCase): CheckResult {
  const { state, errors } = test.result();
  const { alreadyTrue, cause, exchange, call, trace, output } = test.meta();
  const status = state === 'passed' || state === 'failed' ? state : 'skipped';
  const check: CheckResult = { name: test.name, status, message: errors?.[0]?.message, credit: !alreadyTrue };
  const { lead } = test.module.meta();
  if (lead?.check === test.name)
    Object.assign(check, { leads: true, message: [lead.sentence, check.message].filter(Boolean).join('\n') });
  return { ...check, cause, exchange, call, trace, output };
}

/** A task passes only if every check ran and passed, and nothing else went wrong. Vitest's own verdict is laxer. */
export function verdictOf({ id, title }: Task, seen: Observation): TaskResult {
  const checks = testsOf(seen).map(toCheck);
  const message = faultOf(seen)?.message;

  if (message !== undefined && !checks.some((check) => check.message === message)) {
    const cutOff = checks.find(({ status }) => status === 'skipped');
    if (cutOff) Object.assign(cutOff, { status: 'failed', message });
    else checks.push({ name: 'runs without crashing', status: 'failed', message, credit: false });
  }

  const allPassed = checks.every((check) => check.status === 'passed');
  const status = message !== undefined ? 'error' : allPassed ? 'passed' : 'failed';
  return { id, title, status, score: scoreOf(status, checks), message, checks };
}
