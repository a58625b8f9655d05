import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { rules } from '../../solution/complete/tests/contract/basics.rules.ts';
import { holdsInMemoryAndSqlite, sqlCourses } from '../support/database.ts';
import { aCourse, describe, expect, hex, load, serve, test } from '../support/index.ts';
import { aHome, laterVariables, Server } from '../support/server.ts';

describe('11.1 Store courses in SQLite', () => {
  for (const [name, rule] of Object.entries(rules)) test(name, () => holdsInMemoryAndSqlite(rule));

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

  test('the real service keeps courses and lessons through a crash', async () => {
    await (await sqlCourses()).add(aCourse());
    const file = `${hex(6)}.db`;
    const options = { home: aHome(), env: { NODE_ENV: 'development', CATALOG__DATABASE__URL: file } };
    const first = await Server.start(options, 'It was given the setting `database.url`.');
    expect(
      existsSync(join(options.home, file)),
      'src/server.ts must open the database that `database.url` names.',
    ).toBe(true);
    const created = await first.api.post('/api/courses', aCourse());
    expect(created).toHaveStatus(201);
    const path = `/api/courses/${created.body.id}`;
    const lesson = await first.api.post(`${path}/lessons`, { title: hex(8), durationMinutes: 5 });
    expect(lesson).toHaveStatus(201, {
      404: 'The database does not have this course. Give `createApp` a `SqlCourseRepository`.',
    });

    await first.kill();
    const { api } = await Server.start(options, 'This was its second start. Add the samples only to an empty store.');

    expect(await api.get(path)).toHaveStatus(200, {
      404: 'The course did not survive. Give `createApp` a `SqlCourseRepository`.',
    });
    expect(
      (await api.get(`${path}/lessons`)).body,
      'The lesson did not survive. Give `createApp` a `SqlLessonRepository`.',
    ).toEqual([lesson.body]);
  });

  test('development and production have a database each', async () => {
    const loadSettings = await load('src/config/load.ts', 'loadSettings');
    const [folder, env] = [join(aHome(), 'config'), await laterVariables()];
    const urlIn = (NODE_ENV) => loadSettings({ folder, env: { ...env, NODE_ENV }, args: [] }).database?.url;

    expect(urlIn('production'), 'Add the setting `database.url`, with its default.').toBeDefined();
    expect(
      urlIn('development'),
      'Give development a database of its own, in config/settings.development.json.',
    ).not.toBe(urlIn('production'));
  });
});
