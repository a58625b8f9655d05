import { aChangeTo, aCourse, anId, describe, expect, test } from '../support/index.ts';
import { whyFound, whyNotFound } from '../support/slips/lookups.ts';

describe('2.2 Get one course', () => {
  test('answers with the course that has this id', async ({ api, courses }) => {
    await courses.add(aCourse());
    const wanted = await courses.add(aCourse());
    await courses.add(aCourse());

    const response = await api.get(`/api/courses/${wanted.id}`);

    expect(response).toHaveStatus(200, { 404: whyNotFound });
    expect(response).toShowCourse(wanted);

    const changed = await courses.replace(wanted.id, aChangeTo(wanted));
    expect(await api.get(`/api/courses/${wanted.id}`)).toShowCourse(changed);
  });

  test('answers 404 as a problem for an unknown or malformed id', async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());

    expect(await api.get(`/api/courses/${anId()}`)).toBeProblem(404, { 200: whyFound });
    expect(await api.get('/api/courses/not-a-uuid')).toBeProblem(404, {
      200: whyFound,
      400: 'A malformed id names no course either, so it gets the same 404.',
    });
    for (const similar of [id.slice(0, 8), `${id}0`]) {
      expect(await api.get(`/api/courses/${similar}`)).toBeProblem(404, { 200: whyFound });
    }
  });
});
