import { expect } from 'vitest';
import type { CourseRepository } from '../../../solution/complete/src/courses/repository.ts';
import { aRequest } from '../../../solution/complete/tests/contract/rules.ts';

/** A slug that is made from a count or a position is unique only until a course is removed or renamed. */
export async function expectSlugsToStayUnique(courses: CourseRepository): Promise<void> {
  const [stored, history]: [string[], string[]] = [[], []];
  let signs = 0;

  for (const step of 'add add add remove add add remove rename add remove remove add add'.split(' ')) {
    history.push(step);
    if (step === 'remove') await courses.remove(stored.splice(stored.length > 3 ? 1 : 0, 1).join());
    else if (step === 'rename') await courses.replace(stored.at(-1) ?? '', aRequest());
    else stored.push((await courses.add(aRequest({ title: `Go${'!'.repeat(++signs)}` }))).id);

    const slugs = (await courses.list()).map(({ slug }) => slug);
    const advice = `Two courses have one slug, after these steps with titles that all give "go": ${history.join(', ')}.`;
    expect(slugs, advice).toEqual([...new Set(slugs)]);
  }
}
