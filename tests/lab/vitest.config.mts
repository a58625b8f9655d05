// The lab's own tests. They work in temporary folders, and never read or touch a learner's workspace.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  root: join(import.meta.dirname, '..', '..'),
  cacheDir: '.cache/vite',
  envDir: false,
  test: {
    include: ['tests/lab/**/*.test.ts'],
    maxWorkers: Math.min(availableParallelism(), 6),
    // Only so that a hang ends. No test is about speed: that is the benchmark's job.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { requireAssertions: true, poll: { timeout: 60_000, interval: 50 } },
  },
});
