import { expect } from 'vitest';
import { aRequest, type Rules } from './rules.ts';

export const rules: Rules = {
  async 'a course starts at version 1, and every change adds 1'(courses) {
    const publishAt = new Date(0);
    const { id, version } = await courses.add(aRequest());
    expect(version, 'A course needs a `version`, which starts at 1: in the model, in `add`, and in `toCourse`.').toBe(
      1,
    );

    const versions = [
      (await courses.replace(id, aRequest({ publishAt })))?.version,
      (await courses.publishDue(publishAt))[0]?.version,
      (await courses.setStatus(id, 'published', 'archived'))?.version,
    ];

    expect(versions, '`replace`, `publishDue` and `setStatus` must each add 1 to the version.').toEqual([2, 3, 4]);
  },

  async 'of two writers who have read one version, one wins'(courses) {
    const { id } = await courses.add(aRequest());

    const results = await Promise.all([1, 2].map(() => courses.replace(id, aRequest(), 1)));

    const advice =
      'Given a version, `replace` changes the course only if that is still its version. Compare and write in one step.';
    expect(results.filter(Boolean), advice).toEqual([await courses.find(id)]);
  },

  async 'remove refuses a version that is out of date'(courses) {
    const { id } = await courses.add(aRequest());
    await courses.replace(id, aRequest());

    const answers = [await courses.remove(id, 1), await courses.remove(id, 2)];

    expect(answers, 'Given a version, `remove` takes the course only if that is still its version.').toEqual([
      false,
      true,
    ]);
  },
};
