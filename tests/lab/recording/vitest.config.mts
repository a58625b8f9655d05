// Records a release. Vitest runs the script, so that it can start and clean up processes with the tests' own support.
import { defineConfig } from 'vitest/config';
import tests from '../vitest.config.mts';

export default defineConfig({
  ...tests,
  test: { ...tests.test, include: ['tests/lab/recording/record.ts'], testTimeout: 900_000 },
});
