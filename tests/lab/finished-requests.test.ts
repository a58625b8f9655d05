// What the finished service answers, to good requests and to bad ones.
import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { aToken, jwt } from '../support/tokens.ts';
import { API_KEY, aCourse, startFinished } from './support/finished.ts';
import { requestsFor } from './support/generated-requests.ts';
import { isFull } from './support/install.ts';
import { isWindows } from './support/lab.ts';
import { browserTest, newPage, newPostgres, postgresTest } from './support/needs.ts';

/** What an operation may leave to its `default` response, because middleware answers it for all of them. */
const ANSWERED_FOR_ALL = [304, 400, 412, 413, 415];

async function answersAsDocumented(url) {
  const { send, seen } = await startFinished({ NODE_ENV: 'development', CATALOG__DATABASE__URL: url });
  const { paths, components } = (await send('GET', '/openapi.json')).body;
  const ajv = addFormats(new Ajv2020({ strict: false }));
  const validators = new Map();
  // One for each operation, or the second version would be sent the titles that the first has taken.
  let seed = 0;

  async function thingsThatExist(template) {
    const { id, slug } = (await send('POST', '/api/courses', aCourse())).body;
    const path = `/api/courses/${id}`;
    if (template.endsWith('/archive')) await send('POST', `${path}/publish`);
    if (template.endsWith('/syllabus'))
      await send('PUT', `${path}/syllabus`, '%PDF-1.7', { 'content-type': 'application/pdf' });
    const lesson =
      template.includes('/lessons') && (await send('POST', `${path}/lessons`, { title: 'One', durationMinutes: 1 }));
    return { id, slug, lessonId: lesson.body?.id };
  }

  for (const [template, item] of Object.entries(paths)) {
    for (const [method, operation] of Object.entries(item)) {
      const statuses = new Set();
      let existing = await thingsThatExist(template);

      const property = fc.asyncProperty(requestsFor(operation), async ({ parameters, query, body, headers }) => {
        const path = template.replace(/\{(\w+)\}/g, (_all, name) => parameters[name] ?? existing[name]);
        const response = await send(method.toUpperCase(), `${path}?${query}`, body.bytes, {
          ...headers,
          'content-type': body.type,
        });
        const { status, text } = response;
        statuses.add(status);
        if (status < 300 && (method === 'delete' || /publish|archive/.test(template)))
          existing = await thingsThatExist(template);

        const lead = `${method} ${template} answered ${status} ${text.slice(0, 600)}`;
        // The header takes a request on to the other version's operation.
        const { responses } =
          (headers['api-version'] === '2' && paths[template.replace('/api/courses', '/api/v2/courses')][method]) ||
          operation;
        const declared = responses[status] ?? (ANSWERED_FOR_ALL.includes(status) && responses.default);
        expect(declared, lead).toBeTruthy();
        if (text === '') return;
        const type = response.headers['content-type'].split(';')[0];
        const { content } = declared;
        expect(Object.keys(content ?? {}), lead).toContain(type);
        if (!type.endsWith('json')) return;
        const { schema } = content[type];
        if (!validators.has(schema)) validators.set(schema, ajv.compile({ ...schema, components }));
        expect(validators.get(schema)(response.body), lead).toBe(true);
      });
      await fc.assert(property, { seed: ++seed, numRuns: isFull ? 120 : 30, endOnFailure: true });

      expect(Math.min(...statuses), `${method} ${template} never succeeded`).toBeLessThan(400);
    }
  }
  expect(Object.keys(paths).length).toBeGreaterThan(15);
  expect(seen.stdout).not.toContain('"level":50');
  expect(seen.stderr).toBe('');
}

describe('generated requests get no 500, and every answer fits the document', () => {
  test('on SQLite', () => answersAsDocumented(':memory:'));
  postgresTest('on PostgreSQL', async () => answersAsDocumented(await newPostgres()));
});

test('an independent validator accepts the documents', async () => {
  const { send } = await startFinished({ CATALOG__DOCS__ENABLED: 'true' });

  for (const path of ['/openapi.json', '/openapi/v1.json', '/openapi/v2.json']) {
    const { body } = await send('GET', path);

    expect(await new Validator().validate(structuredClone(body))).toEqual({ valid: true });
    expect((await new Validator().validate({ ...body, info: {} })).valid).toBe(false);
  }
});

test('production has no token endpoint and no docs, and logs no secret', async () => {
  const { send, child, done } = await startFinished({ CATALOG__LOGGING__LEVEL: 'debug' });
  const token = aToken();

  const responses = [
    await send('POST', '/dev/token', { role: 'admin' }),
    await send('GET', '/docs'),
    await send('POST', `/api/courses?access_token=${token}`, aCourse(), { authorization: `Bearer ${token}` }),
    await send('POST', '/api/courses', `{"secret":"${API_KEY}`, { 'content-type': 'application/json' }),
    await send('GET', '/api/admin/stats', undefined, { 'x-api-key': API_KEY }),
  ];

  expect(responses.map(({ status }) => status)).toEqual([404, 404, 201, 400, 200]);
  child.kill();
  const { stdout, stderr } = await done;
  expect(stdout).toContain('"path":"/api/courses"');
  if (!isWindows) expect(stdout).toContain('Not ready any more, because Course Catalog is stopping');
  expect([token, API_KEY, jwt.secret].filter((secret) => (stdout + stderr).includes(secret))).toEqual([]);
});

test('a refused token is told which claim is at fault, and not the right value', async () => {
  const { send } = await startFinished({});

  const { status, body } = await send('POST', '/api/courses', aCourse(), {
    authorization: `Bearer ${aToken({ aud: 'other' })}`,
  });

  expect([status, body.detail]).toEqual([401, 'The token is not valid: unexpected "aud" claim value.']);
});

browserTest('in a browser, Swagger UI can authorize and create a course, with the security headers on', async () => {
  const { origin, send } = await startFinished({ NODE_ENV: 'development' });
  const { accessToken } = (await send('POST', '/dev/token', { role: 'editor' })).body;
  const { page, troubles } = await newPage();

  const response = await page.goto(origin);
  await page.getByRole('button', { name: 'Authorize', exact: true }).click();
  const bearer = page.locator('.auth-container', { hasText: 'bearer' });
  await bearer.getByRole('textbox').fill(accessToken);
  await bearer.getByRole('button', { name: 'Apply credentials' }).click();
  await bearer.getByRole('button', { name: 'Close' }).click();
  const create = page.locator('.opblock-post', { has: page.locator('[data-path="/api/v2/courses"]') });
  await create.locator('.opblock-summary-method').click();
  await create.getByRole('button', { name: 'Try it out' }).click();
  await create.locator('textarea').fill(JSON.stringify(aCourse({ title: 'From the browser' })));
  await create.getByRole('button', { name: 'Execute' }).click();

  expect(await create.locator('.live-responses-table tbody .response-col_status').innerText()).toContain('201');
  expect((await send('GET', '/api/courses?search=browser')).body).toHaveLength(1);
  expect(response.headers()['content-security-policy']).toContain("script-src 'self'");
  expect(troubles).toEqual([]);
});
