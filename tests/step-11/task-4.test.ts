import { afterAll } from 'vitest';
import { rules as basics } from '../../solution/complete/tests/contract/basics.rules.ts';
import { rules as search } from '../../solution/complete/tests/contract/search.rules.ts';
import { rules as versions } from '../../solution/complete/tests/contract/versions.rules.ts';
import { aDatabase, holdsIn, sqlCourses } from '../support/database.ts';
import { aCourse, describe, expect, test } from '../support/index.ts';
import { queryPostgres, startPostgres } from '../support/postgres.ts';
import { relayTo } from '../support/relay.ts';
import { Server } from '../support/server.ts';

const CHOOSE = 'For a URL that starts with postgres:// or postgresql://, `openDatabase` must use `openPostgres`.';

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

describe('11.4 Switch to PostgreSQL', () => {
  test('the contract holds in PostgreSQL', async () => {
    const db = await aDatabase((await postgresUrl()).replace(/^postgres:/, 'postgresql:'), CHOOSE);

    for (const rule of Object.values({ ...basics, ...search, ...versions })) {
      await db.deleteFrom('courses').execute();
      await holdsIn('PostgreSQL', await sqlCourses(db), rule);
    }
  });

  test('text that PostgreSQL cannot store is a 400, on every store', async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());
    const advice = 'PostgreSQL cannot store U+0000, and would fail with a 500. Use `storableText` for this field.';
    const slips = { 200: advice, 201: advice };

    expect(await api.post('/api/courses', aCourse({ title: 'a\0b' }))).toBeValidationProblem(['title'], slips);
    expect(await api.patch(`/api/courses/${id}`, { description: 'a\0b' })).toBeValidationProblem(
      ['description'],
      slips,
    );
    expect(await api.post(`/api/courses/${id}/lessons`, { title: 'a\0b', durationMinutes: 5 })).toBeValidationProblem(
      ['title'],
      slips,
    );
    for (const path of ['/api/courses?search=%00', '/api/courses/%00']) {
      const inUrl = 'Ids and searches reach the database too. Mount `refuseNulInUrl` before the routes.';
      expect(await api.get(path)).toBeProblem(400, { 200: inUrl, 404: inUrl });
    }
  });

  test('the real service stores its rows there, and rides out an outage', async () => {
    await aDatabase(await postgresUrl(), CHOOSE);
    const relay = await relayTo(await postgresUrl());
    const server = await Server.start({ env: { CATALOG__DATABASE__URL: relay.url } });
    const { api } = server;

    const created = await api.post('/api/courses', aCourse());
    expect(created).toHaveStatus(201);
    const rows = await queryPostgres(await postgresUrl(), 'select id from courses');
    expect(
      rows.map(({ id }) => id),
      'The course is not in PostgreSQL. Open what `database.url` names.',
    ).toContain(created.body.id);

    relay.cut();
    expect(await api.get('/api/courses')).toBeProblem(503);
    expect(await api.get('/ready')).toBeProblem(503, {
      200: 'The database is down. Let `isReady` ask `isReachable(db)` too.',
    });
    expect(await api.get('/health')).toHaveStatus(200);

    relay.mend();
    expect(await api.get('/ready')).toHaveStatus(200, { 503: 'The database is back. Ask it anew for each request.' });
    expect(await api.get(`/api/courses/${created.body.id}`)).toHaveStatus(200);
  });
});
