// More of task 11.3, beside the supplied versions.rules.ts.
import { randomUUID } from 'node:crypto';
import { expect } from 'vitest';
import { aRequest, type Rules, refusalOf } from '../../../solution/complete/tests/contract/rules.ts';

export const rules: Rules = {
  async 'each course counts its own changes, and no refusal'(courses) {
    const publishAt = new Date(0);
    const first = await courses.add(aRequest({ publishAt }));
    const [second, third] = [await courses.add(aRequest()), await courses.add(aRequest())];
    const versions = async () => (await courses.list()).map(({ version }) => version);

    await courses.replace(second.id, aRequest(), 1);
    // The service hands over a whole course, whose version may be an old one.
    await courses.replace(second.id, { ...second, ...aRequest({ publishAt }) });
    expect(await versions(), '`replace` adds 1 to the stored version, whether it is given one or not.').toEqual([
      1, 3, 1,
    ]);

    await courses.publishDue(publishAt);
    expect(await versions(), '`publishDue` adds 1 to the version of each course that it publishes.').toEqual([2, 4, 1]);

    await courses.setStatus(third.id, 'published', 'archived');
    await refusalOf(courses.replace(third.id, aRequest({ title: first.title })));
    expect(await versions(), 'A call that is refused leaves the version as it is.').toEqual([2, 4, 1]);
  },

  async 'with any other version, replace and remove change nothing'(courses) {
    const [{ id }, { title }] = [await courses.add(aRequest()), await courses.add(aRequest())];
    await courses.replace(id, aRequest());
    const before = await courses.list();

    for (const version of [1, 3, 0]) {
      const lead = `The course was at version 2, and the call gave ${version}.`;
      expect(await courses.replace(id, aRequest(), version), `${lead} \`replace\` must give \`undefined\`.`).toBe(
        undefined,
      );
      expect(await courses.remove(id, version), `${lead} \`remove\` must give false.`).toBe(false);
      expect(await courses.list(), `${lead} Nothing may change.`).toEqual(before);
    }
    const duplicate = await refusalOf(courses.replace(id, aRequest({ title }), 1));
    expect(duplicate, 'With another version, `replace` gives `undefined` even if the title is taken.').toBe('no error');
    const unknown = [await courses.replace(randomUUID(), aRequest(), 1), await courses.remove(randomUUID(), 1)];
    expect(unknown, 'For an unknown id, `replace` gives `undefined` and `remove` false.').toEqual([undefined, false]);
  },

  async 'the version is one more condition beside the id, and is optional'(courses) {
    const other = await courses.add(aRequest());
    const [changed, removed] = [await courses.add(aRequest()), await courses.add(aRequest())];

    const replaced = await courses.replace(changed.id, aRequest(), 1);
    await courses.remove(removed.id, 1);

    expect(replaced?.version, 'With the right version, `replace` gives the course at its next one.').toBe(2);
    expect(await courses.list(), 'Only the course with this id and this version may change.').toEqual([
      other,
      replaced,
    ]);
    expect(await courses.remove(changed.id), 'With no version, `remove` takes the course at any version.').toBe(true);
  },
};
