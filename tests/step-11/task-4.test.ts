import { existsSync } from 'node:fs';
import pg from 'pg';
import { afterAll, onTestFinished, vi } from 'vitest';
import { rules as basics } from '../../solution/complete/tests/contract/basics.rules.ts';
import { rules as search } from '../../solution/complete/tests/contract/search.rules.ts';
import { rules as versions } from '../../solution/complete/tests/contract/versions.rules.ts';
import { aDatabase, holdsIn, sqlCourses } from '../support/database.ts';
import { aCourse, alreadyTrue, aText, describe, expect, hex, test } from '../support/index.ts';
import { queryPostgres, startPostgres } from '../support/postgres.ts';
import { relayTo } from '../support/relay.ts';
import { aFolder, Server } from '../support/server.ts';
import { untilNotReady } from '../support/shutdown.ts';
import { rules as moreBasics } from '../support/store-rules/basics.ts';
import { rules as moreSearch } from '../support/store-rules/search.ts';
import { rules as moreVersions } from '../support/store-rules/versions.ts';

const CHOOSE = (message) =>
  /sqlite|database file|ENOENT|ENOTDIR|EINVAL/i.test(message) &&
  'It took the URL for a file. For one that starts with postgres:// or postgresql://, `openDatabase` must use `openPostgres`.';

let postgres = null;
afterAll(() =>
  postgres?.then(
    ({ close }) => close(),
    () => {},
  ),
);

/** One database serves all the checks here, since an embedded one takes seconds to start. */
async function postgresUrl() {
  postgres ??= startPostgres();
  return (await postgres).url;
}

/** Sees each connection that is asked of a pool, until the check ends. */
function watchPools() {
  const connect = vi.spyOn(pg.Pool.prototype, 'connect');
  onTestFinished(() => connect.mockRestore());
  return connect;
}

/** Each request that stores a text, with the field that the text is in, and its greatest length. */
function textWrites(api, id) {
  const path = `/api/courses/${id}`;
  const ofCourse = Object.entries({ title: 120, description: 2000 }).flatMap(([field, most]) => [
    { field, most, send: (text) => api.post('/api/courses', aCourse({ [field]: text })) },
    { field, most, send: (text) => api.put(path, aCourse({ [field]: text })) },
    { field, most, send: (text) => api.patch(path, { [field]: text }) },
  ]);
  const addLesson = (title) => api.post(`${path}/lessons`, { title, durationMinutes: 5 });
  return [...ofCourse, { field: 'title', most: 120, send: addLesson }];
}

describe('11.4 Switch to PostgreSQL', () => {
  test('the contract holds in PostgreSQL', async () => {
    const db = await aDatabase((await postgresUrl()).replace(/^postgres:/, 'postgresql:'), CHOOSE);

    for (const rule of Object.values({
      ...basics,
      ...search,
      ...versions,
      ...moreBasics,
      ...moreSearch,
      ...moreVersions,
    })) {
      await db.deleteFrom('courses').execute();
      await holdsIn('PostgreSQL', await sqlCourses(db), rule);
      vi.useRealTimers();
    }
  });

  test('queries keep their time limit', async () => {
    const db = await aDatabase(await postgresUrl(), CHOOSE);
    const connect = watchPools();

    await (await sqlCourses(db)).list();

    // The service may wait a little longer than the server does.
    const isLimited = ({ options }) => options.query_timeout >= 5000 && options.query_timeout < 10_000;
    const advice = "The service's queries get 5 s. Call `openPostgres(url)` with no second argument for them.";
    expect(connect.mock.contexts.every(isLimited), advice).toBe(true);
  });

  test('any other URL is still a SQLite file', alreadyTrue, async () => {
    watchPools().mockRejectedValue(new Error('It took the name of a file for a PostgreSQL server.'));
    const before = process.cwd();
    process.chdir(aFolder());
    onTestFinished(() => process.chdir(before));

    for (const file of ['postgres.db', 'postgresql-copy/catalog.db']) {
      const advice = `${file} is a SQLite file. Only a URL that starts with postgres:// or postgresql:// is not.`;
      await aDatabase(file, () => advice);
      expect(existsSync(file), advice).toBe(true);
    }
  });

  test('text that PostgreSQL cannot store is a 400, on every store', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const advice =
      'PostgreSQL cannot store U+0000, and would fail with a 500. The schema of this field must refuse it, as `storableText` does.';

    for (const { field, send } of textWrites(api, course.id)) {
      for (const text of ['a\0b', '\0a'])
        expect(await send(text)).toBeValidationProblem([field], { 200: advice, 201: advice, 204: advice });
    }

    const inUrl = 'Ids and searches reach the database too. `refuseNulInUrl` must run before all the routes.';
    const requests = [
      ['get', '?search=%00'],
      ['get', '/%00'],
      ['put', '/a%00', aCourse()],
      ['patch', '/a%00', {}],
      ['delete', '/a%00'],
      ['post', '/a%00/publish'],
      ['get', '/a%00/lessons'],
      ['get', `/${course.id}/lessons/%00`],
      ['delete', `/${course.id}?reason=%00`],
    ];
    for (const [method, rest, body] of requests)
      expect(await api[method](`/api/courses${rest}`, body)).toBeProblem(400, { 200: inUrl, 204: inUrl, 404: inUrl });
    expect(await courses.list(), 'Every request was refused, so nothing may change.').toEqual([course]);
  });

  test('those texts keep their other rules', alreadyTrue, async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());
    const advice =
      'This text was judged otherwise before. `storableText` only takes the place of `z.string()`, so `.trim()`, the limits and the default must stay.';
    const slips = { 200: advice, 201: advice, 204: advice, 400: advice };

    for (const { field, most, send } of textWrites(api, id)) {
      expect(await send(aText(most))).toHaveStatus('2xx', slips);
      expect(await send(aText(most + 1))).toBeValidationProblem([field], slips);
      if (field === 'title') expect(await send('  ')).toBeValidationProblem([field], slips);
      else expect(await send('')).toHaveStatus('2xx', slips);
    }
    expect(await api.post('/api/courses', aCourse({ description: undefined }))).toHaveStatus(201, slips);
    expect(await api.patch(`/api/courses/${id}`, { description: null })).toHaveStatus(200, slips);
  });

  test('the real service stores its rows there, and rides out an outage', async () => {
    await aDatabase(await postgresUrl(), CHOOSE);
    const relay = await relayTo(await postgresUrl());
    const url = new URL(relay.url);
    // A server that asks for no password ignores this one.
    url.password ||= hex(12);
    const on = (protocol, host = url.host) => {
      const { href } = Object.assign(new URL(url), { protocol, host });
      return { env: { CATALOG__DATABASE__URL: href, CATALOG__SHUTDOWN__DRAINSECONDS: '600' } };
    };
    const away = await relayTo(await postgresUrl());
    away.cut();
    const [server, twin, stranded] = await Promise.all([
      Server.start(on('postgres')),
      Server.start(on('postgresql')),
      Server.launch(on('postgres', new URL(away.url).host)),
    ]);
    const { api } = server;
    expect(await api.get('/ready')).toHaveStatus(200, { 503: 'The database is there, so the service is ready.' });

    const created = await api.post('/api/courses', aCourse());
    expect(created).toHaveStatus(201);
    const rows = await queryPostgres(await postgresUrl(), 'select id from courses');
    expect(
      rows.map(({ id }) => id),
      'The course is not in the PostgreSQL database that `database.url` names.',
    ).toContain(created.body.id);

    relay.cut();
    expect(await api.get('/api/courses')).toBeProblem(503);
    expect(await api.get('/ready')).toBeProblem(503, {
      200: 'The database is down, so the `isReady` of src/server.ts must give false. `await isReachable(db)` tells that.',
    });
    expect(await api.get('/health')).toHaveStatus(200, { 503: 'A restart would not bring the database back.' });

    relay.mend();
    expect(await api.get('/ready')).toHaveStatus(200, {
      503: 'The database is back, and `isReady` must ask it anew for each request.',
    });
    expect(await api.get(`/api/courses/${created.body.id}`)).toHaveStatus(200);

    server.signal('SIGTERM');
    await untilNotReady(server, 'After SIGTERM, /ready must still answer 503. `isReady` asks two questions now.');
    // The task does not say that a service without its database must end, so this one may also go on trying.
    await stranded.ended('', 2000).catch(() => {});
    for (const { output } of [server, twin, stranded]) {
      const advice =
        'The service printed `database.url` with its password. Keep that setting out of the log, and out of errors.';
      expect(output().includes(`:${url.password}@`), advice).toBe(false);
    }
  });
});
