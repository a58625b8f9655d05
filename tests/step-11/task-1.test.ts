import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { rules } from '../../solution/complete/tests/contract/basics.rules.ts';
import { expectSetting, ownFilesIn, settingFrom } from '../support/configuration.ts';
import { holdsInMemoryAndSqlite, sqlCourses } from '../support/database.ts';
import { lines } from '../support/failure.ts';
import { aCourse, describe, eventually, expect, hex, serve, test } from '../support/index.ts';
import { aHome, Server } from '../support/server.ts';
import { newRepository } from '../support/service.ts';
import { expectCleanExit, SlowPost, untilNotListening } from '../support/shutdown.ts';
import { spy, watchForDestroy } from '../support/spy.ts';
import { expectPlainRefusal } from '../support/start-up.ts';
import { aWatchedStore } from '../support/statements.ts';
import { rules as moreRules } from '../support/store-rules/basics.ts';

const ISO_TEXT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z$/;

describe('11.1 Store courses in SQLite', () => {
  for (const [name, rule] of Object.entries({ ...rules, ...moreRules })) test(name, () => holdsInMemoryAndSqlite(rule));

  test('a new course has the notes that it has in memory', async () => {
    const [inSql, inMemory] = [await sqlCourses(), await newRepository()];

    const { internalNotes } = await inSql.add(aCourse());

    const advice = '`add` must give `internal_notes` the text that the repository in memory gives.';
    expect(internalNotes, advice).toBe((await inMemory.add(aCourse())).internalNotes);
  });

  test('setStatus and publishDue are one statement each, and times are ISO text', async () => {
    const { db, courses, during } = await aWatchedStore();
    const add = () => courses.add(aCourse({ publishAt: new Date(0) }));
    const [{ id }] = [await add(), await add(), await add()];
    const changes = {
      setStatus: () => courses.setStatus(id, 'draft', 'published'),
      publishDue: () => courses.publishDue(new Date()),
    };

    for (const [name, change] of Object.entries(changes)) {
      const verbs = (await during(change)).map(({ sql }) => sql.trim().split(/\s/)[0]);
      const rule = `\`${name}\` must be one statement: an update with its conditions, and \`returningAll()\`.`;
      expect(verbs.length, `${rule} It ran: ${verbs.join(', ') || 'nothing'}.`).toBe(1);
    }

    await courses.replace((await add()).id, aCourse({ publishAt: new Date(0) }));
    await add();
    const rows = await db.selectFrom('courses').select(['created_at', 'updated_at', 'publish_at']).execute();
    for (const [column, time] of rows.flatMap(Object.entries))
      expect(String(time), `\`${column}\` is ${time}. Store times as ISO text, with \`toISOString()\`.`).toMatch(
        ISO_TEXT,
      );
  });

  test('the endpoints work on it, unchanged', async () => {
    const courses = await sqlCourses();
    const { id } = await courses.add(aCourse());
    const api = await serve(courses);
    const change = aCourse();

    expect(await api.put(`/api/courses/${id}`, change)).toHaveStatus(204);
    expect(await api.post(`/api/courses/${id}/publish`)).toHaveStatus(200);
    expect(await api.post('/api/courses', change)).toBeProblem(409);

    expect((await api.get('/api/courses')).body, 'The list must show what was stored.').toMatchObject([
      { ...change, id, status: 'published' },
    ]);
  });

  test('development and production have a database each', async () => {
    const [name, byDefault] = ['database.url', 'data/catalog.db'];

    await expectSetting(name, {}, byDefault, `\`${name}\` must default to ${byDefault}.`);
    const rule = 'Development needs a database of its own, in config/settings.development.json, and only there.';
    await expectSetting(name, ownFilesIn('development'), 'data/development.db', rule);
    expect(await settingFrom(name, ownFilesIn('production')), `${rule} Production has it too.`).not.toBe(
      'data/development.db',
    );
  });

  test('the real service keeps courses and lessons through a crash', async () => {
    await (await sqlCourses()).add(aCourse());
    const file = `${hex(6)}.db`;
    const options = { home: aHome(), env: { NODE_ENV: 'development', CATALOG__DATABASE__URL: file } };
    const first = await Server.start(options, 'It was given the setting `database.url`.');
    expect(
      existsSync(join(options.home, file)),
      'src/server.ts must open the database that `database.url` names.',
    ).toBe(true);
    const samples = (await first.api.get('/api/courses')).body;
    expect(samples.length, 'In development, a store with no courses gets the samples.').toBeGreaterThan(1);
    for (const { id } of samples) expect(await first.api.delete(`/api/courses/${id}`)).toHaveStatus(204);
    const created = await first.api.post('/api/courses', aCourse());
    expect(created).toHaveStatus(201);
    const path = `/api/courses/${created.body.id}`;
    const lesson = await first.api.post(`${path}/lessons`, { title: hex(8), durationMinutes: 5 });
    const inSql = 'src/server.ts must give `createApp` a `SqlCourseRepository` on that database.';
    expect(lesson).toHaveStatus(201, { 404: `The course was created, and its lesson finds no such course. ${inSql}` });

    await first.kill();
    const { api } = await Server.start(options, 'This was its second start on one database.');

    expect(await api.get(path)).toHaveStatus(200, {
      404: `The course did not survive a restart. ${inSql}`,
    });
    expect(
      (await api.get(`${path}/lessons`)).body,
      'The course survived a restart, and its lesson did not. src/server.ts must give `createApp` a `SqlLessonRepository`.',
    ).toEqual([lesson.body]);
    expect(
      (await api.get('/api/courses')).body.map(({ title }) => title),
      'The samples were deleted, and a restart brought them back. Add the samples only to an empty store.',
    ).toEqual([created.body.title]);
  });

  test('in production it opens the database, publishes there, and closes it last', async () => {
    await (await sqlCourses()).add(aCourse());
    const home = aHome();
    const args = ['--database.url=data/live.db', '--publishing.intervalSeconds=0.02', '--shutdown.drainSeconds=0'];
    const [server, unusable] = await Promise.all([
      Server.launch({ home, args, preload: spy }),
      Server.launch({ args: ['--database.url=config'] }),
    ]);
    const { api } = await server.listening();

    const opened = 'In production too, src/server.ts must open the database that `database.url` names.';
    expect(existsSync(join(home, 'data', 'live.db')), opened).toBe(true);
    expect((await api.get('/api/courses')).body, 'The samples are for development only.').toEqual([]);
    const { body } = await api.post('/api/courses', aCourse({ publishAt: '2020-01-01T00:00:00Z' }));
    await eventually(
      async () => (await api.get(`/api/courses/${body.id}`)).body.status === 'published',
      'This course is overdue, and has not been published. The publisher must run on the same `SqlCourseRepository` as `createApp`.',
    );

    const inFlight = await new SlowPost(server).arrive();
    const isDestroyed = watchForDestroy(home);
    server.signal('SIGTERM');
    await untilNotListening(server);
    const tooSoon =
      isDestroyed() && '`db.destroy()` had been called by then. That must wait until the server has closed.';
    const unserved = 'A request was in flight when the service stopped listening, and did not get its 201.';
    expect(await inFlight.finish(), lines(unserved, tooSoon)).toContain('201 Created');
    await expectCleanExit(server, 'After SIGTERM, the process did not end.');
    expect(isDestroyed(), 'The service has stopped, and never called `db.destroy()`.').toBe(true);

    const code = await unusable.refused('`database.url` named a folder, and the service started all the same.');
    expectPlainRefusal(unusable, code, ['database.url']);
  });
});
