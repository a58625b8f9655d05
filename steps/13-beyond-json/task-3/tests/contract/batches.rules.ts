import { expect } from 'vitest';
import { aRequest, type Rules } from './rules.ts';

export const rules: Rules = {
  async 'batches gives every course once, even while courses are deleted'(courses) {
    expect(typeof courses.batches, 'Both repositories need the method `batches(size)`.').toBe('function');
    const ids: string[] = [];
    while (ids.length < 5) ids.push((await courses.add(aRequest())).id);

    const seen: string[][] = [];
    for await (const batch of courses.batches(2)) {
      seen.push(batch.map(({ id }) => id));
      if (seen.length > ids.length) break;
      if (batch[0]) await courses.remove(batch[0].id);
    }

    const advice =
      'The batches must hold `size` courses each, oldest first. The first course of each batch was deleted before the next was read.';
    expect(
      seen.filter((batch) => batch.length > 0),
      advice,
    ).toEqual([ids.slice(0, 2), ids.slice(2, 4), ids.slice(4)]);
  },
};
