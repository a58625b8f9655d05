import type { InlineConfig } from 'vitest/node';

/** What every way of running the checks shares, so that all of them reach one verdict. Paths are from the lab's root. */
export const checkOptions = {
  include: ['tests/step-*/task-*.test.ts'],
  // By default Vitest passes over node_modules, which is where an installed lab lives.
  exclude: [],
  setupFiles: ['tests/support/guard/setup.ts'],
  env: { NODE_ENV: 'test' },
  // Generous, because the guard and the HTTP client stop what hangs much sooner, and say why.
  testTimeout: 45_000,
  hookTimeout: 45_000,
  allowOnly: true,
  chaiConfig: { truncateThreshold: 300 },
} satisfies InlineConfig;
