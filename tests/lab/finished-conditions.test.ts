// Conditional requests and ranges, on every resource of the finished service.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ifMatch, tagged } from '../../solution/complete/src/http/etag.ts';
import { failedPrecondition } from '../../solution/complete/src/http/preconditions.ts';
import { ok } from '../../solution/complete/src/http/results.ts';
import { InMemorySyllabusRepository } from '../../solution/complete/src/syllabus/repository.ts';
import { aCourse } from './support/finished.ts';
import { PDF, serveFinished } from './support/finished-app.ts';
import { newPostgres, postgresTest } from './support/needs.ts';

const FILE = '%PDF-1.7 the first';
const aLesson = { title: 'One', durationMinutes: 5 };

async function withEverything(prefix) {
  const service = await serveFinished();
  const course = await service.newCourse(prefix);
  const lesson = (await service.send('POST', `${course}/lessons`, aLesson)).headers.location;
  await service.send('PUT', `${course}/syllabus`, FILE, PDF);
  const reads = [prefix, course, `${course}/lessons`, lesson, `${course}/syllabus`];
  const state = () => Promise.all(reads.map(async (path) => (await service.send('GET', path)).text));
  return { ...service, course, reads, state };
}

describe.each(['/api/courses', '/api/v2/courses'])('under %s', (prefix) => {
  test('every write whose precondition fails is a 412, and changes nothing', async () => {
    const { send, course, state } = await withEverything(prefix);
    const before = await state();
    const current = (await send('GET', course)).headers.etag;
    const writes = [
      ['POST', prefix, aCourse()],
      ['PUT', course, aCourse()],
      ['PATCH', course, { level: 'advanced' }],
      ['PATCH', course, {}],
      ['POST', `${course}/publish`],
      ['POST', `${course}/lessons`, aLesson],
      ['PUT', `${course}/syllabus`, '%PDF-1.7 another', PDF],
      ['DELETE', course],
    ];
    const conditions = [
      { 'if-match': '"99"' },
      { 'if-match': `W/${current}` },
      { 'if-none-match': '*' },
      { 'if-match': '*', 'if-none-match': '*' },
    ];

    for (const [method, path, body, headers] of writes) {
      for (const condition of conditions) {
        const { status, body: problem } = await send(method, path, body, { ...headers, ...condition });
        expect([method, path, condition, status, problem?.status]).toEqual([method, path, condition, 412, 412]);
      }
    }
    expect((await send('DELETE', course, undefined, { 'if-none-match': `W/${current}` })).status).toBe(412);
    expect(await state()).toEqual(before);
  });

  test('every read honours both headers, also through fetch', async () => {
    const { origin, reads } = await withEverything(prefix);

    for (const path of reads) {
      const etag = (await fetch(origin + path)).headers.get('etag');
      const cases = [
        [{ 'if-none-match': etag }, 304],
        [{ 'if-none-match': `"a,b", W/${etag.replace('W/', '')}` }, 304],
        [{ 'if-none-match': '*' }, 304],
        [{ 'if-none-match': '"other"' }, 200],
        [{ 'if-match': '*' }, 200],
        [{ 'if-match': etag }, etag.startsWith('W/') ? 412 : 200],
        [{ 'if-match': '"other"', 'if-none-match': etag }, 412],
      ];
      for (const method of ['GET', 'HEAD']) {
        for (const [headers, status] of cases) {
          const response = await fetch(origin + path, { method, headers });
          expect([method, path, headers, response.status]).toEqual([method, path, headers, status]);
          if (status === 304) expect(response.headers.get('etag')).toBe(etag);
        }
      }
    }
  });

  test('each answer that shows a course has the ETag that the next write needs', async () => {
    const { send } = await serveFinished();
    let response = await send('POST', prefix, aCourse());
    const course = response.headers.location;

    for (const [method, path, body] of [
      ['POST', `${course}/publish`],
      ['PATCH', course, { level: 'advanced' }],
      ['POST', `${course}/archive`],
      ['PATCH', course, { durationMinutes: 7 }],
    ]) {
      response = await send(method, path, body, { 'if-match': response.headers.etag });
      expect([response.status, response.headers.etag]).toEqual([200, (await send('GET', course)).headers.etag]);
    }
  });
});

test('a missing resource is a 404 whatever the conditions, and an export has no ETag to match', async () => {
  const { send } = await serveFinished();
  const statusOf = async (method, path, headers) => (await send(method, path, undefined, headers)).status;

  expect(await statusOf('GET', '/api/courses/none', { 'if-match': '"1"' })).toBe(404);
  expect(await statusOf('DELETE', '/api/courses/none', { 'if-match': '"1"' })).toBe(404);
  expect(await statusOf('GET', '/api/exports/courses.csv', { 'if-match': '"1"' })).toBe(412);
});

test('a write that changes nothing leaves the version and the time alone', async () => {
  const { send } = await serveFinished();
  const course = aCourse({ description: 'Kept', publishAt: '2099-01-01T00:00:00Z' });
  const { headers, body } = await send('POST', '/api/courses', course);

  const statuses = [];
  for (const [method, change] of [
    ['PATCH', {}],
    ['PATCH', { unknown: 1 }],
    ['PATCH', { title: ` ${course.title} `, publishAt: '2099-01-01T01:00:00+01:00' }],
    ['PUT', course],
  ])
    statuses.push((await send(method, headers.location, change)).status);

  expect(statuses).toEqual([200, 200, 200, 204]);
  expect(await send('GET', headers.location)).toMatchObject({ body, headers: { etag: headers.etag } });
});

test('other bytes have another ETag, and a tag from an earlier release still lets a write through', async () => {
  const tagOf = (body) => tagged(ok(body), { version: 1 }).headers.ETag;
  expect(tagOf({ title: 'A', added: true })).not.toBe(tagOf({ title: 'A' }));

  const { send, newCourse } = await serveFinished();
  const course = await newCourse();
  expect((await send('GET', course, undefined, { 'if-none-match': '"1"' })).status).toBe(200);
  expect((await send('PATCH', course, { level: 'advanced' }, { 'if-match': '"1"' })).status).toBe(200);
  expect((await send('PATCH', course, { level: 'beginner' }, { 'if-match': '"2-v2"' })).status).toBe(200);
});

describe('of several conditional uploads at once, one wins', () => {
  async function race({ send, newCourse }) {
    const path = `${await newCourse()}/syllabus`;
    expect((await send('PUT', path, FILE, { ...PDF, 'if-match': '*' })).status).toBe(412);

    let condition = { 'if-none-match': '*' };
    for (const round of [1, 2, 3]) {
      const files = [1, 2, 3, 4, 5].map((writer) => `%PDF-${round} ${writer}`);
      const responses = await Promise.all(files.map((file) => send('PUT', path, file, { ...PDF, ...condition })));
      const statuses = responses.map(({ status }) => status);

      expect(statuses.toSorted()).toEqual([204, 412, 412, 412, 412]);
      expect((await send('GET', path)).text).toBe(files[statuses.indexOf(204)]);
      condition = { 'if-match': responses[statuses.indexOf(204)].headers.etag };
    }
  }
  test('in memory', async () => race(await serveFinished({ syllabi: new InMemorySyllabusRepository() })));
  test('on SQLite', async () => race(await serveFinished()));
  postgresTest('on PostgreSQL', async () => race(await serveFinished({}, await newPostgres())));
});

test('a range comes after the preconditions, and only with GET', async () => {
  const { send, course } = await withEverything('/api/courses');
  const path = `${course}/syllabus`;
  const { etag } = (await send('GET', path)).headers;
  const cases = [
    ['GET', { range: 'bytes=0-3' }, 206, '%PDF'],
    ['GET', { range: 'Bytes=-5' }, 206, 'first'],
    ['GET', { range: 'bytes=-1024' }, 200, FILE],
    ['GET', { range: 'bytes=999-, -1024' }, 200, FILE],
    ['GET', { range: 'bytes=-0' }, 416],
    ['HEAD', { range: 'bytes=0-3' }, 200],
    ['HEAD', { range: 'bytes=999-' }, 200],
    ['GET', { range: 'bytes=0-3', 'if-match': etag }, 206, '%PDF'],
    ['GET', { range: 'bytes=0-3', 'if-match': '"stale"' }, 412],
    ['GET', { range: 'bytes=999-', 'if-match': '"stale"' }, 412],
    ['GET', { range: 'bytes=999-', 'if-match': etag }, 416],
    ['GET', { range: 'bytes=0-3', 'if-none-match': etag }, 304, ''],
    ['GET', { range: 'bytes=999-', 'if-none-match': etag }, 304, ''],
    ['GET', { range: 'bytes=0-3', 'if-range': etag }, 206, '%PDF'],
    ['GET', { range: 'bytes=0-3', 'if-range': `W/${etag}` }, 200, FILE],
  ];

  for (const [method, headers, status, text = expect.any(String)] of cases) {
    const response = await send(method, path, undefined, headers);
    expect([method, headers, response.status, response.text]).toEqual([method, headers, status, text]);
    expect('content-range' in response.headers).toBe(status === 206 || status === 416);
  }
});

describe('a list of tags', () => {
  const commas = fc.constantFrom(',', ' , ', ',,');
  const headerOf = (tags, comma) => tags.map(({ name, weak }) => `${weak ? 'W/' : ''}"${name}"`).join(comma);

  test('matches strongly for If-Match, and weakly for If-None-Match', () => {
    const name = fc.stringMatching(/^[ab,*/W]{0,2}$/);
    const tags = fc.array(fc.record({ name, weak: fc.boolean() }), { minLength: 1 });

    const property = fc.property(tags, name, commas, (listed, current, comma) => {
      const judge = (header) =>
        failedPrecondition({ method: 'GET', headers: { [header]: headerOf(listed, comma) } }, `"${current}"`);
      const same = listed.filter((tag) => tag.name === current);
      expect(judge('if-match')).toBe(same.some(({ weak }) => !weak) ? undefined : 412);
      expect(judge('if-none-match')).toBe(same.length > 0 ? 304 : undefined);
    });
    fc.assert(property, { seed: 12, numRuns: 300 });
  });

  test('lets a course be written exactly when one of its strong tags names the version', () => {
    const tag = fc.record({ version: fc.nat(12), weak: fc.boolean(), variant: fc.constantFrom('', '-html', '-1a-2') });

    const property = fc.property(fc.array(tag, { minLength: 1 }), fc.nat(12), commas, (tags, stored, comma) => {
      const listed = tags.map(({ version, variant, weak }) => ({ name: `${version}${variant}`, weak }));
      expect(ifMatch({ headers: { 'if-match': headerOf(listed, comma) } })(stored)).toBe(
        tags.some(({ version, weak }) => version === stored && !weak),
      );
    });
    fc.assert(property, { seed: 11 });
  });
});
