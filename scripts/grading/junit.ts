import type { CheckResult, RunResult, TaskResult } from '../engine/result.ts';
import { type Html, html } from '../html/html.ts';

/** XML 1.0 has no way to write these, even escaped. */
const NOT_XML = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

function kindOf(task: TaskResult, { status, message }: CheckResult): 'passed' | 'skipped' | 'failure' | 'error' {
  if (status !== 'failed') return status;
  return task.status === 'error' && message === task.message ? 'error' : 'failure';
}

function counts(tasks: TaskResult[]): Html {
  const kinds = tasks.flatMap((task) => task.checks.map((check) => kindOf(task, check)));
  const count = (kind: string) => kinds.filter((each) => each === kind).length;
  return html`tests="${kinds.length}" failures="${count('failure')}" errors="${count('error')}" skipped="${count('skipped')}"`;
}

function testCase(task: TaskResult, check: CheckResult): Html {
  const { name, message = '', output } = check;
  const kind = kindOf(task, check);
  const outcome =
    kind === 'skipped'
      ? html`<skipped/>`
      : kind !== 'passed' && html`<${kind} message="${message.split('\n')[0]}">${message}</${kind}>`;
  return html`    <testcase classname="task-${task.id.replace('.', '-')}" name="${name}">${outcome}${output && html`<system-out>${output}</system-out>`}</testcase>\n`;
}

/** A suite for each task. HTML's escapes are XML's too. */
export function toJUnit(name: string, { tasks }: RunResult): string {
  const suites = tasks.map(
    (task) =>
      html`  <testsuite name="${task.id} ${task.title}" ${counts([task])}>\n${task.checks.map((check) => testCase(task, check))}  </testsuite>\n`,
  );
  const document = html`<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="${name}" ${counts(tasks)}>\n${suites}</testsuites>\n`;
  return document.text.replace(NOT_XML, '\uFFFD');
}
