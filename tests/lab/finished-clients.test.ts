// What browsers, proxies and generated clients need of the finished service.
import { join } from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../../scripts/bench/browser.ts';
import { aToken } from '../support/tokens.ts';
import { aCourse, startFinished } from './support/finished.ts';
import { serveFinished } from './support/finished-app.ts';
import { fullTest, npm, shell } from './support/install.ts';
import { tempFolder, write } from './support/lab.ts';
import { browserTest } from './support/needs.ts';

test.each([
  ['application/json; charset=utf-8', 'application/json'],
  ['application/json;charset="UTF-8";q=0.9, text/html;q=0.1', 'application/json'],
  ['text/plain; charset=utf-8', 'text/plain'],
  ['text/*; charset=utf-8', 'text/html'],
  ['text/html; charset=iso-8859-1', 'application/problem+json'],
])('Accept: %s gets %s', async (accept, type) => {
  const { send, newCourse } = await serveFinished();

  const { headers } = await send('GET', await newCourse(), undefined, { accept });

  expect(headers['content-type']).toBe(`${type}; charset=utf-8`);
});

test('OPTIONS allows what a 405 allows, needs no token, and is a 404 where nothing is', async () => {
  const { send } = await serveFinished({ corsOrigins: ['https://app.example'] });
  const options = (path, headers) => send('OPTIONS', path, undefined, { authorization: undefined, ...headers });
  const preflight = { origin: 'https://app.example', 'access-control-request-method': 'PUT' };

  for (const template of Object.keys((await send('GET', '/openapi.json')).body.paths)) {
    const path = template.replace(/\{\w+\}/g, 'some');
    const { allow } = (await send('TRACE', path)).headers;
    expect(allow).toContain('OPTIONS');
    for (const headers of [{}, preflight])
      expect(await options(path, headers)).toMatchObject({ status: 204, headers: { allow } });
  }
  expect((await options('/health')).headers.allow).toContain('GET');
  expect([(await options('/nothing')).status, (await options('/nothing', preflight)).status]).toEqual([404, 204]);
});

browserTest('a browser that has seen the 410 gets its answers again when the sunset is put off', async () => {
  const retirement = { sunsetAt: new Date(0) };
  const { origin } = await serveFinished({ retirement });
  // `newPage` watches the requests, which turns the browser's cache off.
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`${origin}/docs`);
  const statusOfList = () =>
    page.evaluate("fetch('/api/courses').then(async (each) => (await each.text(), each.status))");

  expect(await statusOfList()).toBe(410);
  retirement.sunsetAt = new Date('2999-01-01');
  expect(await statusOfList()).toBe(200);
});

test('the time that an idle connection stays open is a setting', async () => {
  const { origin } = await startFinished({ CATALOG__SERVER__KEEPALIVESECONDS: '75' });

  expect((await fetch(`${origin}/health`)).headers.get('keep-alive')).toBe('timeout=75');
});

test.each([
  [[], { 'x-forwarded-for': '203.0.113.9' }, 1],
  [['10.0.0.0/8'], { 'x-forwarded-for': '203.0.113.9' }, 1],
  [['127.0.0.1'], { forwarded: 'for=203.0.113.9' }, 1],
  [['127.0.0.1'], { 'x-forwarded-for': '203.0.113.9' }, 0],
  [[], {}, 0],
])('trusting %j, requests with %j cause %i warning', async (trustedProxies, headers, count) => {
  const { send, log } = await serveFinished({ trustedProxies, rateLimit: { limit: 9, windowSeconds: 60 } });

  for (const path of ['/api/courses', '/api/v2/courses']) await send('GET', path, undefined, headers);

  expect(log.filter(({ level, msg }) => level === 40 && msg.includes('proxy.trusted'))).toHaveLength(count);
});

test('an answer may gain fields, and every kind of 400 fits the schema of its operation', async () => {
  const { send } = await serveFinished();
  const { paths, components } = (await send('GET', '/openapi.json')).body;
  const ajv = new Ajv2020({ strict: false, validateFormats: false });
  function fits({ status, headers, body }, { responses }) {
    const { schema } = responses[status].content[headers['content-type'].split(';')[0]];
    return ajv.validate({ ...schema, components }, body);
  }
  const { get, post } = paths['/api/v2/courses'];

  for (const body of ['{', '[]', '{}']) {
    const response = await send('POST', '/api/v2/courses', body, { 'content-type': 'application/json' });
    expect([body, response.status, fits(response, post)]).toEqual([body, 400, true]);
  }
  await send('POST', '/api/v2/courses', aCourse());
  const page = await send('GET', '/api/v2/courses');
  const withItem = (more) => ({
    ...page,
    body: { ...page.body, added: 1, items: [{ ...page.body.items[0], ...more }] },
  });
  expect([fits(withItem({ added: 1 }), get), fits(withItem({ title: 1 }), get)]).toEqual([true, false]);
});

const CLIENT = `
import createClient from 'openapi-fetch';
import type { paths } from './catalog.js';
import type { paths as everyPath } from './whole.js';

const options = { baseUrl: ORIGIN, headers: { Authorization: AUTHORIZATION } };
const client = createClient<paths>(options);

const made = await client.POST('/api/v2/courses', { body: { title: 'Typed', level: 'beginner', durationMinutes: 5 } });
const path = { id: made.data?.id ?? '' };
const read = await client.GET('/api/v2/courses/{id}', { params: { path } });
const etag = read.response.headers.get('ETag') ?? '';
const kept = await client.GET('/api/v2/courses/{id}', { params: { path, header: { 'If-None-Match': etag } } });
const change = { params: { path, header: { 'If-Match': etag } }, body: { title: 'Retyped' } };
const patched = await client.PATCH('/api/v2/courses/{id}', change);
const stale = await client.DELETE('/api/v2/courses/{id}', { params: change.params });
const whole = await createClient<everyPath, \`application/\${string}\`>(options).GET('/api/courses/{id}', { params: { path } });

// @ts-expect-error The types do say something.
read.data?.tilte;
console.log(JSON.stringify([read.data?.title, kept.response.status, patched.data?.title, stale.error?.status, whole.data?.title]));
`;

fullTest('a client that openapi-typescript generates compiles, and runs', async () => {
  const { origin, send } = await serveFinished();
  const folder = tempFolder();
  write(join(folder, 'package.json'), '{ "type": "module" }');
  write(join(folder, 'v2.json'), (await send('GET', '/openapi/v2.json')).text);
  write(join(folder, 'whole.json'), (await send('GET', '/openapi.json')).text);
  write(
    join(folder, 'main.ts'),
    CLIENT.replace('ORIGIN', `'${origin}'`).replace('AUTHORIZATION', `'Bearer ${aToken()}'`),
  );
  // It needs the programming interface of TypeScript 5, so it cannot be one of the lab's own packages.
  await npm('install openapi-typescript@7.13 openapi-fetch@0.17 typescript@5', folder);

  const steps = [
    'npx openapi-typescript v2.json -o catalog.d.ts',
    'npx openapi-typescript whole.json -o whole.d.ts',
    'npx tsc --strict --skipLibCheck --target es2023 --module nodenext main.ts',
    'node main.js',
  ];
  const { stdout } = await shell(steps.join(' && '), folder);

  expect(stdout).toContain('["Typed",304,"Retyped",412,"Retyped"]');
});
