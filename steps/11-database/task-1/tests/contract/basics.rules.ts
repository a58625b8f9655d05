import { randomUUID } from 'node:crypto';
import { expect, onTestFinished, vi } from 'vitest';
import { aRequest, type Rules, refusalOf } from './rules.ts';

export const rules: Rules = {
  async 'add stores a draft, which find and list give back'(courses) {
    const request = aRequest({
      title: "Café 数据 '; --",
      description: 'Two\nlines 🎓',
      publishAt: new Date('2031-02-03T04:05:06.007Z'),
    });

    const course = await courses.add(request);
    const later = await courses.add(aRequest({ title: 'A later one' }));

    expect(course, '`add` must give the stored course.').toMatchObject({
      ...request,
      slug: 'cafe-数据',
      status: 'draft',
    });
    expect(await courses.find(course.id), '`find` must give what `add` gave.').toEqual(course);
    expect(await courses.list(), '`list` must give every course, oldest first.').toEqual([course, later]);
  },

  async 'replace changes one course, and keeps what a client does not decide'(courses) {
    const [other, { id, slug, createdAt }] = [await courses.add(aRequest()), await courses.add(aRequest())];
    const change = aRequest({ description: 'New', level: 'advanced', durationMinutes: 5, publishAt: new Date(0) });

    const replaced = await courses.replace(id, change);

    expect(replaced, '`replace` must give the course as it is now.').toMatchObject({ ...change, id, slug, createdAt });
    expect(await courses.list(), '`replace` must store the change, in that course alone.').toEqual([other, replaced]);
    expect(await courses.replace(randomUUID(), aRequest()), 'For an unknown id, `replace` gives `undefined`.').toBe(
      undefined,
    );
  },

  async 'remove takes one course away, and says whether it was there'(courses) {
    const [other, { id }] = [await courses.add(aRequest()), await courses.add(aRequest())];

    const answers = [await courses.remove(id), await courses.remove(id)];

    expect(await courses.list(), '`remove` must take that course away, and no other.').toEqual([other]);
    expect(answers, '`remove` gives true, and then false.').toEqual([true, false]);
  },

  async 'titles are unique in any letter case, and slugs are unique too'(courses) {
    const first = await courses.add(aRequest({ title: 'Éclair Straße' }));
    const second = await courses.add(aRequest({ title: 'Eclair Straße' }));
    const duplicate = aRequest({ title: 'éCLAIR STRASSE' });
    const advice =
      'must throw a `DuplicateTitleError` for a title with the same `titleKey`, which knows the case of letters beyond ASCII.';

    expect(second.slug, 'Two courses have one slug.').not.toBe(first.slug);
    expect(await refusalOf(courses.add(duplicate)), `\`add\` ${advice}`).toBe('DuplicateTitleError');
    expect(await refusalOf(courses.replace(second.id, duplicate)), `\`replace\` ${advice}`).toBe('DuplicateTitleError');
    expect(await refusalOf(courses.replace(first.id, duplicate)), 'A course is no duplicate of itself.').toBe(
      'no error',
    );
    expect(await courses.replace(randomUUID(), duplicate), 'For an unknown id, `replace` gives `undefined`.').toBe(
      undefined,
    );
  },

  async 'setStatus changes the status only from the one that is given'(courses) {
    const [other, { id }] = [await courses.add(aRequest()), await courses.add(aRequest())];

    const moves = await Promise.all([1, 2].map(() => courses.setStatus(id, 'draft', 'published')));

    const advice = 'Of two calls at once, one gives the course and the other `undefined`.';
    expect(moves.map((course) => course?.status).sort(), advice).toEqual(['published', undefined]);
    expect(await courses.find(other.id), 'Another course was changed.').toEqual(other);
  },

  async 'publishDue publishes each draft that is due, once'(courses) {
    const now = new Date('2031-01-01T00:00:00Z');
    const due = await courses.add(aRequest({ publishAt: now }));
    await courses.add(aRequest({ publishAt: new Date(now.getTime() + 1) }));
    await courses.add(aRequest());

    const rounds = await Promise.all([courses.publishDue(now), courses.publishDue(now)]);

    const advice = 'Of two rounds at once, one publishes the course that is due, and gives it.';
    expect(rounds.flat(), advice).toMatchObject([{ id: due.id, status: 'published' }]);
  },

  async 'every change moves updatedAt on'(courses) {
    const { id } = await courses.add(aRequest());
    onTestFinished(() => void vi.useRealTimers());
    const changes = {
      replace: () => courses.replace(id, aRequest({ publishAt: new Date(0) })),
      publishDue: () => courses.publishDue(new Date()),
      setStatus: () => courses.setStatus(id, 'published', 'archived'),
    };

    for (const [name, change] of Object.entries(changes)) {
      const now = new Date(Date.now() + 60_000);
      vi.setSystemTime(now);
      await change();
      expect((await courses.find(id))?.updatedAt, `\`${name}\` must set \`updatedAt\` to its time.`).toEqual(now);
    }
    vi.useRealTimers();
  },
};
