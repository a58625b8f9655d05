export const LEARNER_TEST = 'tests/lifecycle.test.ts';

/** The name of the round with no bug. */
export const CORRECT = 'a correct service';

/** How long one of the learner's tests, or one of its hooks, may take. */
export const TEST_LIMIT_S = 3;
