import { aCourse, alreadyTrue, anId, describe, expect, requestFields, test } from '../support/index.ts';

const blocked = 'The filter blocks a request that has no body. Let it check only POST and PUT.';

describe('3.3 Lift the filter to the group', () => {
  test('refuses an invalid PUT, with or without a PUT handler', async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());

    const response = await api.put(`/api/courses/${id}`, aCourse({ level: 'expert' }));

    const advice =
      'No filter stopped this invalid PUT. The group must `use` the filter, ahead of its endpoints. ' +
      "If it does, look at the filter's condition: the filter must check PUT, and `req.method` is in capitals.";
    expect(response.status < 400 || response.status === 404 || response.status === 405, advice).toBe(false);
    expect(response).toBeValidationProblem(['level']);
    expect(await api.put(`/api/courses/${anId()}`, {})).toBeValidationProblem(['title', 'level', 'durationMinutes']);

    const empty = await api.put(`/api/courses/${id}`);
    const noBody =
      'A PUT with no body is invalid too. Let the method decide whether the filter looks, and not the body.';
    expect(empty.status, noBody).not.toBe(404);
    expect(empty).toBeValidationProblem();
  });

  test('lets a valid PUT pass the filter', alreadyTrue, async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());

    const response = await api.put(`/api/courses/${id}`, aCourse());

    expect(response.status, 'This PUT is valid, so the filter must call `next()`.').not.toBe(400);
    // It ends in a 404 until task 4.2 adds the handler.
    if (response.status !== 404) expect(response).toHaveStatus('2xx');
  });

  test('still guards POST', alreadyTrue, async ({ api, courses }) => {
    const response = await api.post('/api/courses', aCourse({ durationMinutes: 0 }));

    expect(response).toBeValidationProblem(['durationMinutes'], {
      500: 'A filter that is mounted after the routes never sees their requests. `group.use` goes first.',
    });
    expect(await api.post('/api/courses')).toBeValidationProblem();

    const course = aCourse();
    expect(await api.post('/api/courses', { ...course, title: ` ${course.title} ` })).toHaveStatus('2xx');
    const stored = (await courses.list()).map(requestFields);
    expect(stored, 'Only the valid course may be stored, and in its cleaned form.').toEqual([course]);
  });

  test('blocks neither reads nor DELETE', alreadyTrue, async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());

    expect(await api.get('/api/courses')).toHaveStatus(200, { 400: blocked });
    expect(await api.get(`/api/courses/${id}`)).toHaveStatus(200, { 400: blocked });
    expect(await api.send({ method: 'HEAD', url: '/api/courses', headers: {} })).toHaveStatus(200, { 400: blocked });
    expect((await api.delete(`/api/courses/${id}`)).status, blocked).not.toBe(400);
    for (const method of ['OPTIONS', 'PATCH']) {
      expect((await api.raw(method, '/api/courses')).status, blocked).not.toBe(400);
    }
    expect(
      (await api.raw('DELETE', `/api/courses/${anId()}`, '{}', { 'content-type': 'application/json' })).status,
      'The filter blocks a DELETE that has a body. Let the method decide whether it looks.',
    ).not.toBe(400);
  });

  test('leaves requests outside the group alone', alreadyTrue, async ({ api }) => {
    const advice = 'The filter runs outside /api/courses. Add it to the group, not to the app.';

    expect((await api.post('/api/elsewhere', {})).status, advice).not.toBe(400);
    expect((await api.put('/api/courses-elsewhere', {})).status, advice).not.toBe(400);
  });
});
