// For running the checks with plain Vitest or Vitest UI. LAB_WORKSPACE and LAB_SEED stand in for the lab's flags.
import { defineConfig } from 'vitest/config';
import { checkOptions } from './scripts/engine/vitest-options.mts';

export default defineConfig({
  root: import.meta.dirname,
  cacheDir: '.cache/vite',
  envDir: false,
  test: { ...checkOptions, globalSetup: ['tests/support/plain-vitest.ts'] },
});
