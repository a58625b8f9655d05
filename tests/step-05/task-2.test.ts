import { describe, expect, test } from '../support/index.ts';
import { bugs } from '../support/planted/bugs.ts';
import { caughtBugs } from '../support/planted/learner-test.ts';

describe('5.2 Test the life cycle', () => {
  test('passes on a correct service, and fails on a broken one', async () => {
    const caught = await caughtBugs();

    const advice =
      'Your test passes on every broken service too. Does it `await` each request, and `expect` something of the answer?';
    expect(caught.size, advice).toBeGreaterThan(0);
  });

  for (const bug of Object.keys(bugs)) {
    test(`catches the bug: ${bug}`, async () => {
      const caught = await caughtBugs();

      expect(
        [...caught],
        `This bug got through: ${bug}. Your test still passed, so add an assertion that would notice.`,
      ).toContain(bug);
    });
  }
});
