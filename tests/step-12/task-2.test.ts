import { aCourse, alreadyTrue, describe, expect, hex, test } from '../support/index.ts';
import { aToken } from '../support/tokens.ts';

const as = (role) => ({ authorization: `Bearer ${aToken({ role })}` });
const forbidden = (advice) => ({
  200: advice,
  201: advice,
  204: advice,
  401: 'The token is valid, so signing in again would not help. That is a 403.',
});
const lesson = { title: 'A lesson', durationMinutes: 5 };

describe('12.2 Decide by role', () => {
  test('an editor can write, and an admin can delete', alreadyTrue, async ({ api, courses }) => {
    const path = `/api/courses/${(await courses.add(aCourse())).id}`;

    for (const role of ['editor', 'admin']) {
      const slips = {
        403: `An ${role} may do this.`,
        400: 'The body was not parsed. `jsonBody` must come before the filter that validates.',
      };
      expect(await api.post('/api/courses', aCourse(), as(role))).toHaveStatus(201, slips);
      expect(await api.put(path, aCourse(), as(role))).toHaveStatus(204, slips);
      expect(await api.post(`${path}/lessons`, lesson, as(role))).toHaveStatus(201, slips);
    }
    expect(await api.delete(path, as('admin'))).toHaveStatus(204, { 403: 'An admin may delete.' });
    expect(await api.get('/api/courses', { authorization: undefined })).toHaveStatus(200, {
      403: 'Reads need no role.',
      500: 'A read has no token, and so no claims.',
    });
  });

  test('an editor cannot delete', async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());

    expect(await api.delete(`/api/courses/${id}`, as('editor'))).toBeProblem(
      403,
      forbidden('Only an admin may delete.'),
    );
    expect(await courses.find(id), 'The request was refused, and the course is gone all the same.').toBeDefined();
  });

  test('any other role, or none, cannot write', async ({ api, courses }) => {
    const path = `/api/courses/${(await courses.add(aCourse())).id}`;

    for (const role of ['reader', undefined, `${hex(4)}-admin`, 'constructor']) {
      const slips = forbidden(`This token's role is ${role}. List the roles that may, not those that may not.`);

      expect(await api.post('/api/courses', aCourse(), as(role))).toBeProblem(403, slips);
      expect(await api.patch(path, {}, as(role))).toBeProblem(403, slips);
      expect(await api.post(`${path}/publish`, undefined, as(role))).toBeProblem(403, slips);
      expect(await api.post(`${path}/lessons`, lesson, as(role))).toBeProblem(403, slips);
    }
  });

  test('401 and 403 come before the body is looked at', async ({ api }) => {
    const bodies = [
      ['{"title":""}', 'The course was validated first. Put both security filters before `validateCourse`.'],
      [
        '{',
        'The body was parsed first. Move the JSON middleware from the app into the group, behind the security filters.',
      ],
    ];

    for (const [body, advice] of bodies) {
      const post = (headers) =>
        api.raw('POST', '/api/courses', body, { 'content-type': 'application/json', ...headers });

      expect(await post({ authorization: undefined })).toBeProblem(401, {
        400: advice,
        403: 'With no token, the answer is 401.',
      });
      expect(await post(as('reader'))).toBeProblem(403, { 400: advice });
    }
  });
});
