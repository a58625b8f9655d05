import { expect, test } from 'vitest';
import { lab } from './support/lab.ts';

test('all six rules hold for the core lab', { timeout: 1_200_000 }, async () => {
  const { code, stdout, stderr } = await lab(['verify', '6']);

  expect(stdout + stderr).toContain('All six rules hold for 13 tasks.');
  expect(code).toBe(0);
});
