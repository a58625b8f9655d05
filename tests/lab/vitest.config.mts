// The lab's own tests. They work in temporary folders, and never read or touch a learner's workspace.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** These take minutes, and must not be left for last, when the other cores would have nothing to do. */
class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId }: TestSpecification) => Number(/verify-course|install/.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}

export default defineConfig({
  root: join(import.meta.dirname, '..', '..'),
  cacheDir: '.cache/vite',
  envDir: false,
  test: {
    include: ['tests/lab/**/*.test.ts'],
    sequence: { sequencer: SlowFirst },
    // It names each skipped test, with the reason.
    reporters: ['verbose'],
    maxWorkers: Math.min(availableParallelism(), 6),
    // Only so that a hang ends. No test is about speed: that is the benchmark's job.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { requireAssertions: true, poll: { timeout: 60_000, interval: 50 } },
  },
});
