import { expect, test } from 'vitest';
import { isFull } from './support/install.ts';
import { course, lab } from './support/lab.ts';

test('all six rules hold for the core lab', { timeout: 1_200_000 }, async ({ skip }) => {
  skip(isFull, '.ci/run proves the whole course');
  const { code, stdout, stderr } = await lab(['verify', '6']);

  expect(stdout + stderr).toContain('All six rules hold for 13 tasks.');
  expect(code).toBe(0);
});

test('each later task fails before its solution, and passes after it', { timeout: 1_200_000 }, async ({ skip }) => {
  skip(isFull, '.ci/run proves the whole course');
  const steps = course.steps.filter(({ number }) => number > 6).map(({ number }) => String(number));

  const { code, stdout, stderr } = await lab(['verify', ...steps, '--quick']);

  expect(stdout + stderr).toContain('Rules 1, 2 and 6 hold for 32 tasks.');
  expect(code).toBe(0);
});
