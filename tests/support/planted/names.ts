export const LEARNER_TEST = 'tests/lifecycle.test.ts';

/** The name of the round with no bug. */
export const CORRECT = 'a correct service';
