import { lines } from '../support/failure.ts';
import {
  aChangeTo,
  aCourse,
  alreadyTrue,
  anId,
  describe,
  expect,
  requestFields,
  test,
  without,
} from '../support/index.ts';
import { documented } from '../support/openapi.ts';
import { whyLetThrough } from '../support/slips/filter.ts';
import { whyFound, whyNotFound } from '../support/slips/lookups.ts';
import { whyNotStored } from '../support/slips/storing.ts';

const slips = {
  200: 'The client already has what it sent, so there is nothing to send back. `noContent()` builds the 204.',
  404: whyNotFound,
};

describe('4.2 Replace a course with PUT', () => {
  test('answers 204 with no body, and replaces that course alone', async ({ api, courses }) => {
    const other = await courses.add(aCourse());
    const course = await courses.add(aCourse());
    const change = aChangeTo(course);

    const response = await api.put(`/api/courses/${course.id}`, change);

    expect(response).toHaveStatus(204, slips);
    const stored = await courses.find(course.id);
    const cause = whyNotStored(response, 'replace', { before: course });
    expect(stored, lines('The course must keep its id, and no course has it now.', cause)).toBeDefined();
    const advice = lines('The answer was 204, but the stored course is not the one that was sent.', cause);
    expect(requestFields(stored), advice).toEqual(change);
    expect(await courses.find(other.id), 'Another course was changed.').toEqual(other);
    expect(await api.put(`/api/courses/${course.id}`, change)).toHaveStatus(204, slips);
    await (await documented(api, 'PUT /api/courses/{id}')).expectToDescribe(
      response,
      'An answer with no body is declared as `204: null`.',
    );
  });

  test('replaces in full: a description that is left out becomes ""', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const partial = without(aChangeTo(course), 'description');

    const response = await api.put(`/api/courses/${course.id}`, partial);

    expect(response).toHaveStatus(204, slips);
    const description = (await courses.find(course.id))?.description;
    const cause =
      description === course.description
        ? 'The old description was kept. PUT replaces, and never merges.'
        : whyNotStored(response, 'replace', { raw: partial });
    expect(description, lines('A description that is left out must become "".', cause)).toBe('');

    const change = aChangeTo(course);
    const raw = { ...change, title: ` ${change.title} ` };
    const padded = await api.put(`/api/courses/${course.id}`, raw);
    expect(
      (await courses.find(course.id))?.title,
      lines('The title must be stored in its cleaned form.', whyNotStored(padded, 'replace', { raw })),
    ).toBe(change.title);
  });

  test('keeps id and createdAt, whatever the request says', async ({ api, courses }) => {
    const { id, createdAt } = await courses.add(aCourse());

    const response = await api.put(
      `/api/courses/${id}`,
      aCourse({ id: anId(), createdAt: '2001-02-03T04:05:06.000Z' }),
    );

    expect(response).toHaveStatus(204, slips);
    expect(await courses.list(), 'A course keeps its id and its `createdAt` for life.').toMatchObject([
      { id, createdAt },
    ]);

    const other = await courses.add(aCourse());
    expect(await api.put(`/api/courses/${id}`, aCourse({ id: other.id }))).toHaveStatus(204, slips);
    expect(await courses.find(other.id), 'The id in the path counts, not the one in the body.').toEqual(other);
  });

  test('answers 404 as a problem for an unknown id, and creates nothing', async ({ api, courses }) => {
    const response = await api.put(`/api/courses/${anId()}`, aCourse());

    expect(response).toBeProblem(404, { 200: whyFound, 201: whyFound, 204: whyFound });
    expect(await api.put('/api/courses/not-a-uuid', aCourse())).toBeProblem(404, {
      400: 'A malformed id is unknown too, so it gets the same 404.',
    });
    expect((await courses.list()).length, 'Only the service chooses ids, so PUT never creates a course.').toBe(0);
  });

  test('refuses an invalid course, and changes nothing', alreadyTrue, async ({ api, courses }) => {
    const course = await courses.add(aCourse());

    expect(await api.put(`/api/courses/${course.id}`, aCourse({ title: '' }))).toBeValidationProblem(['title'], {
      204: whyLetThrough,
    });
    expect(await courses.find(course.id), 'The request was refused, and the course changed all the same.').toEqual(
      course,
    );
  });
});
