// Whatever a program could rely on in a release still holds. Today's lab may have more.
import { describe, expect, test } from 'vitest';
import { lists } from './interface/lists.ts';
import { missingFrom } from './interface/shape.ts';
import { fullTest } from './support/install.ts';
import { root, task } from './support/lab.ts';
import { recordedFacts, releases } from './support/releases.ts';

test('the first release is among the recorded ones', () => {
  expect(releases).toContain('2e7f922');
});

// Today's lab is looked at once for all releases.
for (const { name, observe, isSlow } of lists) {
  (isSlow ? fullTest : test)(`every released fact in ${name}.txt still holds`, async () => {
    const today = await observe(root);

    for (const release of releases) expect(missingFrom(today, recordedFacts(release, name)), release).toEqual([]);
  });
}

describe.each(releases)('release %s', (release) => {
  test('each task is still found by its three spellings', () => {
    for (const id of recordedFacts(release, 'tasks')) {
      const [step, number] = id.split('.');
      const spellings = [id, `${step}-${number}`, `TestStep${step}Task${number}`];

      expect(spellings.map((spelling) => task(spelling).id)).toEqual([id, id, id]);
    }
  });
});
