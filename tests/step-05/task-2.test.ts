import { describe, test } from '../support/index.ts';
import { bugs } from '../support/planted/bugs.ts';
import { expectToCatch, expectToCatchSomeBug } from '../support/planted/learner-test.ts';

describe('5.2 Test the life cycle', () => {
  test('passes on a correct service, and fails on a broken one', () => expectToCatchSomeBug());

  for (const bug of Object.keys(bugs)) test(`catches the bug: ${bug}`, () => expectToCatch(bug));
});
