import { alreadyTrue, describe, expect, test } from '../support/index.ts';

describe('1.1 Report health', () => {
  test('answers GET /health with 200 and { "status": "ok" }', async ({ api }) => {
    const response = await api.get('/health');

    expect(response).toHaveStatus(200);
    expect(
      response.headers['content-type'] ?? '',
      'The answer must be JSON. Send an object with `res.json`.',
    ).toContain('application/json');
    expect(response.body, 'The body is not the one that monitors look for.').toMatchObject({ status: 'ok' });
  });

  test('still redirects / to the docs', alreadyTrue, async ({ api }) => {
    const response = await api.get('/');

    expect(response).toHaveStatus(302, {
      200: 'Something other than `docsRouter` answers /. `app.use` matches every path; `app.get` matches one.',
    });
    expect(response.headers.location, 'The redirect must lead to /docs.').toMatch(/\/docs\/?$/);
  });
});
