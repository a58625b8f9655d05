export { describeFailure } from './failed-test.ts';
export { describeBlindTest, describeMissedBug } from './missed-bug.ts';
export { describeMissingFile, describeNoTest } from './missing-test.ts';
export { describeCrash, describeLoadError } from './test-error.ts';
