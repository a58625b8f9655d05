// What the finished service promises about its data.
import { describe, expect } from 'vitest';
import { queryPostgres } from '../support/postgres.ts';
import { relayTo } from '../support/relay.ts';
import { aCourse, startFinished } from './support/finished.ts';
import { fullTest } from './support/install.ts';
import { check } from './support/lab.ts';
import { newPostgres, postgresTest } from './support/needs.ts';

const times = (count, work) => Promise.all(Array.from({ length: count }, (_each, index) => work(index)));
const statuses = (responses) => responses.map(({ status }) => status).toSorted();

describe('two instances on one PostgreSQL', () => {
  async function startBoth(env = {}) {
    const url = await newPostgres();
    const both = await times(2, () => startFinished({ CATALOG__DATABASE__URL: url, ...env }));
    expect(both.map(({ seen }) => seen.stderr)).toEqual(['', '']);
    return { url, both, send: (index, ...request) => both[index % 2].send(...request) };
  }

  postgresTest('start and migrate at once, and publish each scheduled course once', async () => {
    const { url, both, send } = await startBoth({
      NODE_ENV: 'development',
      CATALOG__PUBLISHING__INTERVALSECONDS: '0.001',
    });
    expect(await queryPostgres(url, 'select name from kysely_migration')).toHaveLength(3);
    expect((await send(0, 'GET', '/api/courses')).body).toHaveLength(3);

    const publishAt = new Date(Date.now() + 1000).toISOString();
    const ids = (await times(30, (index) => send(index, 'POST', '/api/courses', aCourse({ publishAt })))).map(
      ({ body }) => body.id,
    );

    const logged = () =>
      both.flatMap(({ seen }) => [...seen.stdout.matchAll(/"courseId":"(.+?)"/g)].map(([, id]) => id));
    await expect.poll(() => new Set(logged()).size).toBe(ids.length);
    expect(logged().toSorted()).toEqual(ids.toSorted());
    expect(await queryPostgres(url, "select distinct version from courses where status = 'published'")).toEqual([
      { version: 2 },
    ]);
  });

  postgresTest('lose no update when their writers race', async () => {
    const { send } = await startBoth();
    const twins = await times(10, (index) =>
      send(index, 'POST', '/api/courses', aCourse({ title: index % 3 ? 'Été' : 'ÉTÉ', durationMinutes: 1 })),
    );
    expect(statuses(twins)).toEqual([201, ...Array(9).fill(409)]);
    const path = twins.find(({ status }) => status === 201).headers.location;

    let refusals = 0;
    await times(20, async (index) => {
      for (;;) {
        const { body, headers } = await send(index, 'GET', path);
        const { status } = await send(
          index,
          'PATCH',
          path,
          { durationMinutes: body.durationMinutes + 1 },
          { 'if-match': headers.etag },
        );
        if (status !== 412) return expect(status).toBe(200);
        refusals++;
      }
    });
    expect(refusals).toBeGreaterThan(0);
    expect((await send(0, 'GET', path)).body.durationMinutes).toBe(21);

    const patches = [{ title: 'Hiver' }, { description: 'Froid' }, { level: 'advanced' }, { durationMinutes: 99 }];
    expect(statuses(await times(4, (index) => send(index, 'PATCH', path, patches[index])))).toEqual([
      200, 200, 200, 200,
    ]);
    expect((await send(1, 'GET', path)).body).toMatchObject(Object.assign({}, ...patches));
  });
});

describe('when PostgreSQL is away', () => {
  postgresTest('requests get a 503 and readiness fails, until it is back', async () => {
    const url = await newPostgres();
    const relay = await relayTo(url);
    const password = new URL(url).password || 'the-password-of-the-database';
    const { send, seen } = await startFinished({
      CATALOG__DATABASE__URL: Object.assign(new URL(relay.url), { password }).href,
      CATALOG__PUBLISHING__INTERVALSECONDS: '0.01',
    });
    const path = (await send('POST', '/api/courses', aCourse())).headers.location;

    relay.cut();
    const requests = [
      ['GET', path],
      ['GET', '/api/v2/courses'],
      ['POST', '/api/courses', aCourse()],
      ['DELETE', path],
      ['GET', `${path}/lessons`],
      ['GET', '/api/exports/courses.csv'],
      ['GET', '/api/exports/courses.zip'],
      ['GET', '/ready'],
    ];
    for (const request of requests) {
      const { status, headers } = await send(...request);
      expect([...request.slice(0, 2), status, headers['content-type'], headers['content-disposition']]).toEqual([
        ...request.slice(0, 2),
        503,
        'application/problem+json; charset=utf-8',
        undefined,
      ]);
    }
    expect((await send('GET', '/health')).status).toBe(200);
    await expect
      .poll(() => seen.stdout)
      .toMatch(/"message":"The store is not available\.: .+"msg":"Not ready, because the database/);

    relay.mend();
    expect(statuses([await send('GET', '/ready'), await send('GET', path)])).toEqual([200, 200]);

    // This is what a server does to its clients as it shuts down.
    await queryPostgres(
      url,
      'select pg_terminate_backend(pid) from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()',
    );
    await expect.poll(async () => (await send('GET', path)).status).toBe(200);
    expect(seen.stdout).not.toContain('"status":500');
    expect(seen.stdout + seen.stderr).not.toContain(password);
  });

  postgresTest('a start is refused, with the reason and without the password', async () => {
    const relay = await relayTo(await newPostgres());
    relay.cut();

    const { done } = await startFinished({
      CATALOG__DATABASE__URL: Object.assign(new URL(relay.url), { password: 'hunter2' }).href,
    });

    const { code, stderr } = await done;
    expect(code).toBe(1);
    expect(stderr).toMatch(/^The database in the setting database\.url cannot be used\. .+\n$/);
    expect(stderr).not.toContain('hunter2');
  });
});

fullTest('the check of 11.4 needs no server', async () => {
  expect(await check('11.4 --solution', { env: { LAB_POSTGRES_URL: '' } })).toMatchObject({
    code: 0,
    failure: undefined,
  });
});
