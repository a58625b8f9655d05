import { lines } from '../support/failure.ts';
import { alreadyTrue, describe, expect, test } from '../support/index.ts';

function whyNotJson({ text, body }) {
  if (text === '') return 'This one has no body. `res.json(…)` sends one.';
  return typeof body === 'object'
    ? 'Its text is JSON, but its content type does not say so. Given the object itself, `res.json` sets both.'
    : 'This one is plain text. `res.json` takes an object, and sends it as JSON.';
}

function whyNotHealthy({ text, body }) {
  if (text === '') return 'It is empty, so `res.json` was given nothing.';
  return typeof body === 'string' && '`res.json` was given a text. It takes the object itself.';
}

describe('1.1 Report health', () => {
  test('answers GET /health with 200 and { "status": "ok" }', async ({ api }) => {
    const response = await api.get('/health');

    expect(response).toHaveStatus(200);
    const type = response.headers['content-type'] ?? '';
    expect(type, lines('The answer must be JSON.', whyNotJson(response))).toContain('application/json');
    expect(
      response.body,
      lines('The body must be { "status": "ok" }, in just these letters.', whyNotHealthy(response)),
    ).toMatchObject({ status: 'ok' });
  });

  test('still redirects / to the docs', alreadyTrue, async ({ api }) => {
    const response = await api.get('/');

    expect(response).toHaveStatus(302, {
      200: ({ body }) =>
        body?.status === 'ok' && 'The health answer was sent for / too. It belongs to the path /health alone.',
    });
    expect(response.headers.location, 'The redirect must lead to /docs.').toMatch(/\/docs\/?$/);
  });
});
