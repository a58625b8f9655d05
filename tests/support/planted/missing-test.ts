// Words the failure when the learner's file runs no test.
import { lines } from '../failure.ts';
import { givenText, isCourseFile } from '../near-miss/course-files.ts';
import { nearMissOfFile } from '../near-miss/files.ts';
import { filesIn, lineMatching, textOf } from '../near-miss/listing.ts';
import { settings } from '../settings.ts';
import { placeMatching, shown } from './findings.ts';
import { LEARNER_TEST } from './names.ts';
import type { Finding } from './notes.ts';

const A_TEST = /^\s*(test|it)(\.\w+)?\(/;

/** A test with supertest that the learner has written in some other file. */
export function otherTestFile(): Finding | undefined {
  for (const file of filesIn(settings.workspace)) {
    if (isCourseFile(file) || !/\.([cm]?[jt]sx?|txt|test|spec)$/.test(file)) continue;
    const text = textOf(settings.workspace, file);
    const line = /['"]supertest['"]/.test(text) && lineMatching(text, A_TEST);
    if (line)
      return {
        text: `You have a test in ${file}, but the check runs only ${LEARNER_TEST}. Move it there.`,
        place: { file, line },
      };
  }
  return undefined;
}

export function describeMissingFile(): string {
  const other = otherTestFile();
  const advice = other ? shown(other) : (nearMissOfFile(settings.workspace, LEARNER_TEST) ?? 'Create it.');
  return `There is no ${LEARNER_TEST}. ${advice}`;
}

function findingInFile(): Finding | undefined {
  if (textOf(settings.workspace, LEARNER_TEST) === givenText(LEARNER_TEST)) return undefined;
  const findings: [RegExp, string][] = [
    [
      /['"]node:test['"]/,
      "This imports Node's own test runner, whose tests Vitest does not see. Import from 'vitest'.",
    ],
    [/\b(test|it|describe)\.skip\(/, 'Vitest does not run a test that has `.skip`. Remove it.'],
    [
      /\b(test|it|describe)\.todo\(.*(=>|function|,\s*$)/,
      'Vitest does not run a test that has `.todo`, even one with code in it. Remove `.todo`.',
    ],
    [/^\s*describe\(.*async/, '`describe` only groups tests. Put the requests and each `expect` inside a `test(…)`.'],
  ];
  return findings.map(([pattern, text]) => ({ text, place: placeMatching(pattern) })).find(({ place }) => place);
}

export function describeNoTest(hasSkippedTests: boolean): string {
  const lead = hasSkippedTests
    ? `Every test in ${LEARNER_TEST} is skipped or a todo.`
    : `${LEARNER_TEST} is empty: it has no test.`;
  const finding = findingInFile() ?? otherTestFile();
  if (!finding) return `${lead} Write one with \`test(…)\` that runs.`;
  return lines(hasSkippedTests ? lead : `Vitest finds no test in ${LEARNER_TEST}.`, shown(finding));
}
