// The finished service: its settings, its OpenAPI document, and what it really answers.
import { join } from 'node:path';
import { runService, startService } from '../support/checkout.ts';
import { API_KEY, SETTINGS } from '../support/finished.ts';
import { documentFacts } from './openapi.ts';
import { about, csvShape, jsonShape } from './shape.ts';

/** Node and Express choose these by themselves, as they do a weak ETag. */
const TRANSPORT = /^(date|connection|keep-alive|content-length|transfer-encoding|x-powered-by)$/;
/** One middleware sets these on every answer, so they are recorded for one route only. */
const FOR_BROWSERS =
  /^(content-security-policy|cross-origin-.*|origin-agent-cluster|referrer-policy|strict-transport-security|x-(content-type|download|frame)-options|x-(dns|permitted|xss)-.*)$/;

function answerFacts(path, { status, headers, body, text }) {
  const type = headers['content-type']?.split(';')[0];
  const names = Object.keys(headers)
    .filter((name) => !TRANSPORT.test(name) && !headers[name].startsWith('W/'))
    .filter((name) => path === '/health' || !FOR_BROWSERS.test(name));
  return [
    `answers ${status}${type ? ` as ${type}` : ''}`,
    ...names.map((name) => `has the header ${name}`),
    ...(body === undefined ? [] : jsonShape(body)),
    ...(type === 'text/csv' ? csvShape(text) : []),
  ];
}

/** Takes one course through its whole life, with a refusal of each kind on the way. */
async function useCourses(ask, base) {
  const course = { title: `A course in ${base}`, level: 'beginner', durationMinutes: 30 };
  const { id, slug } = (await ask('new', 'POST', base, course)).body;
  const one = `${base}/${id}`;
  await ask('title taken', 'POST', base, course);
  await ask('invalid', 'POST', base, { ...course, title: '' });
  await ask('no token', 'POST', base, course, { authorization: undefined });
  await ask('filtered', 'GET', `${base}?search=course&level=beginner&maxDuration=30&sort=title&page=1&pageSize=1`);
  await ask('invalid', 'GET', `${base}?page=0`);
  await ask('wrong method', 'DELETE', base);
  await ask('short link', 'GET', `/courses/${slug}`);

  const { etag } = (await ask('found', 'GET', one)).headers;
  await ask('unchanged', 'GET', one, undefined, { 'if-none-match': etag });
  await ask('as XML', 'GET', one, undefined, { accept: 'application/xml' });
  await ask('current', 'PUT', one, { ...course, durationMinutes: 45 }, { 'if-match': etag });
  await ask('outdated', 'PUT', one, course, { 'if-match': etag });
  await ask('scheduled', 'PATCH', one, { publishAt: '2999-01-01T00:00:00Z' });

  const lesson = await ask('new', 'POST', `${one}/lessons`, { title: 'A lesson', durationMinutes: 10 });
  await ask('found', 'GET', `${one}/lessons`);
  await ask('found', 'GET', `${one}/lessons/${lesson.body.id}`);
  await ask('new', 'PUT', `${one}/syllabus`, '%PDF-1.7 A syllabus', { 'content-type': 'application/pdf' });
  await ask('found', 'GET', `${one}/syllabus`);
  await ask('a range', 'GET', `${one}/syllabus`, undefined, { range: 'bytes=0-3' });

  await ask('a draft', 'POST', `${one}/publish`);
  await ask('published', 'POST', `${one}/archive`);
  await ask('archived', 'POST', `${one}/publish`);
  await ask('found', 'DELETE', one);
  await ask('gone', 'GET', one);
}

export async function serviceFacts(home) {
  const service = join(home, 'solution', 'complete');
  const { send } = await startService(home, service, { env: { ...SETTINGS, NODE_ENV: 'development' } });
  const facts = [];

  async function ask(state, method, path, body = undefined, headers = {}) {
    const response = await send(method, path, body, headers);
    const route = path.replace(/[\da-f]{8}-[\da-f-]{27}/g, '{id}');
    facts.push(...about(`${method} ${route} (${state})`, answerFacts(path, response)));
    return response;
  }

  for (const base of ['/api/courses', '/api/v2/courses']) await useCourses(ask, base);
  for (const path of ['/health', '/ready', '/api/exports/courses.csv', '/api/exports/courses.zip', '/docs'])
    await ask('found', 'GET', path);
  await ask('version 2 by header', 'GET', '/api/courses', undefined, { 'api-version': '2' });
  await ask('with the key', 'GET', '/api/admin/stats', undefined, { 'x-api-key': API_KEY });
  await ask('development', 'POST', '/dev/token', { role: 'editor' });

  facts.push(...documentFacts((await send('GET', '/openapi.json')).body));
  for (const path of ['/openapi/v1.json', '/openapi/v2.json'])
    facts.push(...Object.keys((await send('GET', path)).body.paths).map((route) => `${path}: describes ${route}`));

  // The refusal of an unknown flag names every setting.
  const { stderr } = await runService(home, service, { args: ['--nonsense'] }).done;
  const settings = stderr.match(/(?<=--)(?!nonsense)[\w.]*\w/g) ?? [];
  return [...facts, ...settings.map((name) => `settings: has ${name}`)];
}
