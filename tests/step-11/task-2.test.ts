import { join } from 'node:path';
import { rules } from '../../solution/complete/tests/contract/search.rules.ts';
import { aDatabase, holdsInMemoryAndSqlite, sqlCourses } from '../support/database.ts';
import { aCourse, anId, describe, expect, hex, load, requestFields, serve, test } from '../support/index.ts';
import { aFolder } from '../support/server.ts';

/** A database file as task 11.1 left it, with these courses in it. */
async function anOldDatabase(requests) {
  const openSqlite = await load('src/database/sqlite.ts', 'openSqlite');
  const migrate = await load('src/database/migrate.ts', 'migrate');
  const file = join(aFolder(), 'old.db');
  const db = openSqlite(file);
  await migrate(db, '001-courses-and-lessons');
  const now = new Date().toISOString();
  for (const { durationMinutes, ...request } of requests) {
    const rest = { id: anId(), slug: hex(8), status: 'draft', created_at: now, updated_at: now, internal_notes: '' };
    await db
      .insertInto('courses')
      .values({ ...request, ...rest, duration_minutes: durationMinutes })
      .execute();
  }
  await db.destroy();
  return file;
}

describe('11.2 Let the database search, and refuse duplicates', () => {
  for (const [name, rule] of Object.entries(rules)) test(name, () => holdsInMemoryAndSqlite(rule));

  test('a list request reads one page of rows', async () => {
    const db = await aDatabase();
    let rowsRead = 0;
    const countRows = {
      transformQuery: ({ node }) => node,
      async transformResult({ result }) {
        rowsRead += result.rows.length;
        return result;
      },
    };
    const courses = await sqlCourses(db.withPlugin(countRows));
    for (let count = 0; count < 12; count++) await courses.add(aCourse({ level: 'advanced' }));
    const api = await serve(courses);

    rowsRead = 0;
    const response = await api.get('/api/courses?search=steps&level=advanced&sort=title&page=2&pageSize=3');

    expect(response).toHaveStatus(200);
    expect([response.body.length, response.headers['x-total-count']], 'The page must have 3 of 12 courses.').toEqual([
      3,
      '12',
    ]);
    expect(
      rowsRead,
      `A page of 3 took ${rowsRead} rows. The service must call \`search\`, and that must use \`limit\` and \`count\`.`,
    ).toBeLessThanOrEqual(5);
  });

  test('old courses survive the migration, and can be found, sorted and not duplicated', async () => {
    const word = hex(8);
    const old = [aCourse({ title: `Zoo ${word}` }), aCourse({ title: `Éclair ${word}` }), aCourse()];
    const advice =
      'This database has three courses from before your migration. Fill their new columns before you create the unique index.';

    const courses = await sqlCourses(await aDatabase(await anOldDatabase(old), advice));

    expect((await courses.list()).map(requestFields), 'The migration must keep every course.').toEqual(old);
    expect(typeof courses.search, 'Both repositories need the method `search(query)`.').toBe('function');
    const { items } = await courses.search({ search: word, sort: 'title', page: 1, pageSize: 20 });
    expect(items.map(requestFields), 'The migration must fill the new columns of the rows that are there.').toEqual([
      old[1],
      old[0],
    ]);
    expect(
      await (await serve(courses)).post('/api/courses', aCourse({ title: old[1].title.toUpperCase() })),
    ).toBeProblem(409, {
      201: 'An old course has this title. The migration must fill `title_key` with `keysOf`: `lower()` in SQLite knows only ASCII.',
    });
  });

  test('the database itself refuses a duplicate, over a second connection', async () => {
    const file = join(aFolder(), 'shared.db');
    await (await sqlCourses(await aDatabase(file))).add(aCourse());
    const second = await aDatabase(file);
    const { position, ...row } = await second.selectFrom('courses').selectAll().executeTakeFirst();

    const copy = second.insertInto('courses').values({ ...row, id: anId(), slug: hex(8) });
    const code = await copy.execute().then(
      () => 'no error',
      (error) => error.code,
    );

    expect(code, 'A second program could store the same title. The migration must create a unique index.').toBe(
      'SQLITE_CONSTRAINT_UNIQUE',
    );
  });
});
