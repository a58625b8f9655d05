import { lines } from '../support/failure.ts';
import { aCourse, anId, describe, expect, test } from '../support/index.ts';
import { whyFound, whyNotFound } from '../support/slips/lookups.ts';
import { whyNotRemoved } from '../support/slips/storing.ts';

const slips = { 200: 'There is nothing left to show, so a success is 204. `noContent()` builds it.', 404: whyNotFound };
const unknown = { 200: whyFound, 204: whyFound };

describe('4.3 Delete a course', () => {
  test('answers 204, and removes that course alone', async ({ api, courses }) => {
    const [first, doomed, last] = [
      await courses.add(aCourse()),
      await courses.add(aCourse()),
      await courses.add(aCourse()),
    ];

    const response = await api.delete(`/api/courses/${doomed.id}`);

    expect(response).toHaveStatus(204, slips);
    const advice = lines('The answer was 204, but the course is still stored.', whyNotRemoved(response));
    expect(await courses.find(doomed.id), advice).toBeUndefined();
    const titles = (await courses.list()).map(({ title }) => title);
    expect(titles, 'The other courses must stay.').toEqual([first.title, last.title]);
  });

  test('answers 404 as a problem the second time', async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());

    expect(await api.delete(`/api/courses/${id}`)).toHaveStatus(204, slips);
    expect(await api.delete(`/api/courses/${id}`)).toBeProblem(404, unknown);
  });

  test('answers 404 as a problem for an id that never existed', async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());

    expect(await api.delete(`/api/courses/${anId()}`)).toBeProblem(404, unknown);
    for (const malformed of ['not-a-uuid', id.slice(0, 8)]) {
      const advice = 'No course has this malformed id either, so it gets the same 404.';
      expect(await api.delete(`/api/courses/${malformed}`)).toBeProblem(404, { ...unknown, 400: advice });
    }
    expect((await courses.list()).length, 'The answer was 404, and a course was removed all the same.').toBe(1);
  });
});
