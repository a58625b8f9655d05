// The finished service on a database that is locked, read-only, or ahead of it.
import { join } from 'node:path';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../solution/complete/src/database/open.ts';
import { queryPostgres } from '../support/postgres.ts';
import { lockPostgres, lockSqlite, makeReadOnly } from './support/faults/stores.ts';
import { aCourse, startFinished } from './support/finished.ts';
import { serveFinished } from './support/finished-app.ts';
import { tempFolder } from './support/lab.ts';
import { newPostgres, postgresTest } from './support/needs.ts';

const newFile = () => join(tempFolder(), 'catalog.db');
const statuses = async (responses) => (await Promise.all(responses)).map(({ status }) => status);
const creates = (count, send) => Array.from({ length: count }, () => send('POST', '/api/courses', aCourse()));

async function opened(url) {
  const db = await openDatabase(url);
  onTestFinished(() => db.destroy());
  return db;
}

describe('on SQLite', () => {
  test('the service starts, and answers reads and probes, while writes wait for a lock', async () => {
    const file = newFile();
    const db = await opened(file);
    const unlock = lockSqlite(file);
    const { send } = await startFinished({ CATALOG__DATABASE__URL: file });

    const writes = creates(3, send);
    // The lock is given up only after these. If they had to wait for the writes, those would have been refused by then.
    for (const path of ['/health', '/ready', '/api/courses', '/health'])
      expect((await send('GET', path)).status).toBe(200);
    unlock();

    expect(await statuses(writes)).toEqual([201, 201, 201]);
    expect(await db.selectFrom('courses').select('id').execute()).toHaveLength(3);
  });

  test("a transaction waits for a lock, is all or nothing, and takes in nobody else's write", async () => {
    const file = newFile();
    const db = await opened(file);
    await sql`create table notes (text text unique on conflict rollback)`.execute(db);
    const add = (to, text) => sql`insert into notes values (${text})`.execute(to);
    const unlock = lockSqlite(file);
    const beside = [];

    const failing = db.transaction().execute(async (transaction) => {
      await add(transaction, 'first half');
      beside.push(add(db, 'beside'));
      // SQLite answers this by rolling the whole transaction back, as it can on a full disk.
      await add(transaction, 'first half').catch(() => {});
      await add(transaction, 'second half');
    });
    setTimeout(unlock, 20);
    await expect(failing).rejects.toMatchObject({ cause: { message: 'The transaction was rolled back.' } });
    await Promise.all(beside);

    const whole = await db.startTransaction().execute();
    await add(whole, 'whole');
    const marked = await whole.savepoint('a "mark"').execute();
    await add(marked, 'taken back');
    await marked.rollbackToSavepoint('a "mark"').execute();
    await whole.commit().execute();

    const stored = (await opened(file)).selectFrom('notes').select('text').orderBy('text');
    expect((await stored.execute()).map(({ text }) => text)).toEqual(['beside', 'whole']);
    for await (const row of stored.limit(1).stream()) expect(row).toEqual({ text: 'beside' });
  });
});

describe('on PostgreSQL', () => {
  postgresTest('the server cancels what waits for a locked table, and the pool keeps its limit', async () => {
    const url = await newPostgres();
    const { send } = await serveFinished({}, `${url}?application_name=catalog`);
    const unlock = await lockPostgres(url, 'access exclusive');

    const refused = await statuses([...creates(20, send), send('GET', '/api/courses')]);

    const connections = await queryPostgres(
      url,
      "select state from pg_stat_activity where datname = current_database() and application_name = 'catalog'",
    );
    await unlock();
    expect(new Set(refused)).toEqual(new Set([503]));
    expect(connections).toEqual(Array(10).fill({ state: 'idle' }));
    expect((await send('GET', '/api/courses')).body).toEqual([]);
  });

  postgresTest('writes get a 503 while it is read-only, and the first ones afterwards succeed', async () => {
    const url = await newPostgres();
    await opened(url);
    const makeWritable = await makeReadOnly(url);
    const { send } = await serveFinished({}, url);
    const reads = () => Array.from({ length: 10 }, () => send('GET', '/api/courses'));

    expect(await statuses(creates(3, send))).toEqual([503, 503, 503]);
    expect(await statuses(reads())).toEqual(Array(10).fill(200));
    await makeWritable();

    expect(await statuses(creates(10, send))).toEqual(Array(10).fill(201));
  });
});

describe('after a newer release has run one more migration', () => {
  async function goesOn(url) {
    const running = await serveFinished({}, url);
    const course = await running.newCourse();
    await running.send('GET', course);
    const newer = await opened(url);
    await sql`alter table courses add column room text not null default 'none'`.execute(newer);
    await sql`insert into kysely_migration values ('004-rooms', ${new Date().toISOString()})`.execute(newer);

    for (const { send } of [running, await serveFinished({}, url)])
      expect(await statuses([send('GET', course), ...creates(1, send)])).toEqual([200, 201]);
    expect((await sql`select name from kysely_migration`.execute(newer)).rows).toHaveLength(4);
  }
  test('this one runs on, and starts again, on SQLite', () => goesOn(newFile()));
  postgresTest('this one runs on, and starts again, on PostgreSQL', async () => goesOn(await newPostgres()));
});
