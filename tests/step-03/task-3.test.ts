import { aCourse, alreadyTrue, describe, expect, test } from '../support/index.ts';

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
  });

  test('lets a valid PUT pass the filter', alreadyTrue, async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());

    const response = await api.put(`/api/courses/${id}`, aCourse());

    expect(response.status, 'This PUT is valid, so the filter must call `next()`.').not.toBe(400);
  });

  test('still guards POST', alreadyTrue, async ({ api }) => {
    const response = await api.post('/api/courses', aCourse({ durationMinutes: 0 }));

    expect(response).toBeValidationProblem(['durationMinutes'], {
      500: 'A filter that is mounted after the routes never sees their requests. `group.use` goes first.',
    });
    expect(await api.post('/api/courses', aCourse())).toHaveStatus('2xx');
  });

  test('blocks neither reads nor DELETE', alreadyTrue, async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());

    expect(await api.get('/api/courses')).toHaveStatus(200, { 400: blocked });
    expect(await api.get(`/api/courses/${id}`)).toHaveStatus(200, { 400: blocked });
    expect(await api.send({ method: 'HEAD', url: '/api/courses', headers: {} })).toHaveStatus(200, { 400: blocked });
    expect((await api.delete(`/api/courses/${id}`)).status, blocked).not.toBe(400);
  });

  test('leaves requests outside the group alone', alreadyTrue, async ({ api }) => {
    const response = await api.post('/api/elsewhere', {});

    expect(response.status, 'The filter runs outside /api/courses. Add it to the group, not to the app.').not.toBe(400);
  });
});
