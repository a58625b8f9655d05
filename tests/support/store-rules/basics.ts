// More of what task 11.1 means by "as the one in memory does", beside the supplied basics.rules.ts.
import { randomUUID } from 'node:crypto';
import { expect } from 'vitest';
import { aRequest, type Rules, refusalOf } from '../../../solution/complete/tests/contract/rules.ts';
import { aCourseThatIs, STATUSES, setTime } from './arrange.ts';
import { expectSlugsToStayUnique } from './slugs.ts';

export const rules: Rules = {
  async 'add gives each course its own id and slug, and the time of the call'(courses) {
    const now = setTime('2031-05-06T07:08:09.010Z');

    for (const title of ['C', 'C++', 'C#', 'C--']) {
      const refusal = await refusalOf(courses.add(aRequest({ title })));
      expect(refusal, `Only the slug of "${title}" is taken, which is no error: the course must get another.`).toBe(
        'no error',
      );
    }

    const all = await courses.list();
    expect(new Set(all.map(({ slug }) => slug)).size, 'C, C++, C# and C-- need a slug each.').toBe(4);
    for (const { slug, createdAt, updatedAt } of all) {
      expect(slug, 'A slug that is taken gets something added to it.').toContain('c');
      expect([createdAt, updatedAt], '`add` sets both times to the time of the call.').toEqual([now, now]);
    }
  },

  async 'a slug that is free gets nothing added'(courses) {
    const slugs = [];
    for (const title of ['Go further', 'Go', 'Go further still'])
      slugs.push((await courses.add(aRequest({ title }))).slug);

    expect(slugs, 'Add something to a slug only if another course has exactly that slug.').toEqual([
      'go-further',
      'go',
      'go-further-still',
    ]);
  },

  'slugs stay unique while courses come and go': expectSlugsToStayUnique,

  async 'replace keeps the status and the notes, and can clear a field'(courses) {
    for (const status of STATUSES) {
      const before = await aCourseThatIs(status, courses, { description: 'Old', publishAt: new Date(0) });
      const change = aRequest({ description: '', publishAt: null });

      await courses.replace(before.id, change);

      const { slug, internalNotes, createdAt } = before;
      const after = await courses.find(before.id);
      expect(after, '`replace` stores an empty description and a `publishAt` of `null` too.').toMatchObject(change);
      const kept = { status, slug, internalNotes, createdAt };
      expect(after, '`replace` must keep what a client does not decide.').toMatchObject(kept);
    }
  },

  async 'a title is taken whatever the status, until its course lets go of it'(courses) {
    const { id } = await courses.add(aRequest());

    for (const status of STATUSES) {
      const { title, id: holder } = await aCourseThatIs(status, courses);
      const before = await courses.list();
      const copy = aRequest({ title });

      const refusals = [await refusalOf(courses.add(copy)), await refusalOf(courses.replace(id, copy))];
      const advice = `A course that is ${status} has this title, so \`add\` and \`replace\` must both refuse it.`;
      expect(refusals, advice).toEqual(['DuplicateTitleError', 'DuplicateTitleError']);
      expect(await courses.list(), 'A call that is refused must change nothing.').toEqual(before);

      await (status === 'draft' ? courses.replace(holder, aRequest()) : courses.remove(holder));
      const free = 'The course with this title was renamed or removed, so the title is free.';
      expect(await refusalOf(courses.add(copy)), free).toBe('no error');
    }
  },

  async 'setStatus makes each move, and changes nothing if it refuses'(courses) {
    const moves = [
      ['draft', 'published'],
      ['published', 'archived'],
    ] as const;

    for (const status of STATUSES) {
      for (const [from, to] of moves) {
        setTime('2031-01-01');
        const before = await aCourseThatIs(status, courses);
        setTime('2031-01-02');

        const given = await courses.setStatus(before.id, from, to);

        const after = await courses.find(before.id);
        const lead = `The course was ${status}, and \`setStatus\` was asked to move it from ${from} to ${to}.`;
        const moved = { status: to, title: before.title, createdAt: before.createdAt };
        expect(after, `${lead} It stores \`to\` only if the status is \`from\`.`).toMatchObject(
          status === from ? moved : before,
        );
        expect(given, `${lead} It gives the changed course, or else \`undefined\`.`).toEqual(
          status === from ? after : undefined,
        );
      }
    }
    const unknown = await courses.setStatus(randomUUID(), 'draft', 'published');
    expect(unknown, 'For an unknown id, `setStatus` gives `undefined`.').toBe(undefined);
  },

  async 'publishDue publishes all the drafts that are due, and no other course'(courses) {
    setTime('2031-01-01');
    const [past, now, future] = [new Date('2031-02-01'), new Date('2031-03-01'), new Date('2031-04-01')];
    const due = [await courses.add(aRequest({ publishAt: past })), await courses.add(aRequest({ publishAt: now }))];
    const others = {
      'is not due yet': await courses.add(aRequest({ publishAt: future })),
      'has no `publishAt`': await courses.add(aRequest()),
      'is published already': await aCourseThatIs('published', courses, { publishAt: past }),
      'is archived': await aCourseThatIs('archived', courses, { publishAt: past }),
    };
    setTime('2031-01-02');

    const given = await courses.publishDue(now);

    for (const [reason, course] of Object.entries(others))
      expect(await courses.find(course.id), `\`publishDue\` must leave a course alone that ${reason}.`).toEqual(course);
    for (const { id } of due) {
      const stored = await courses.find(id);
      const advice = '`publishDue` publishes every draft whose `publishAt` is its argument `now`, or earlier.';
      expect(stored?.status, advice).toBe('published');
      expect(given, '`publishDue` gives every course that it has published, as it is now.').toContainEqual(stored);
    }
    expect(given.length, '`publishDue` gives only the courses that it has published.').toBe(due.length);
  },
};
