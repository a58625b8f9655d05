import { join } from 'node:path';
import { refusalOf } from '../../solution/complete/tests/contract/rules.ts';
import { rules } from '../../solution/complete/tests/contract/search.rules.ts';
import { aDatabase, holdsInMemoryAndSqlite, sqlCourses } from '../support/database.ts';
import { lines } from '../support/failure.ts';
import { aCourse, anId, describe, expect, hex, load, requestFields, serve, test } from '../support/index.ts';
import { aFolder } from '../support/server.ts';
import { aWatchedStore, refuseWrites } from '../support/statements.ts';
import { addCatalog, rules as moreRules, SEARCHES, titlesFor } from '../support/store-rules/search.ts';

const LONG_AGO = '2020-01-02T03:04:05.006Z';

/** A database file as task 11.1 left it, with these courses in it. Each is published, and has one lesson. */
async function anOldDatabase(requests) {
  const openSqlite = await load('src/database/sqlite.ts', 'openSqlite');
  const migrate = await load('src/database/migrate.ts', 'migrate');
  const file = join(aFolder(), 'old.db');
  const db = openSqlite(file);
  await migrate(db, '001-courses-and-lessons');
  for (const { durationMinutes, ...request } of requests) {
    const id = anId();
    const rest = {
      id,
      slug: hex(8),
      status: 'published',
      created_at: LONG_AGO,
      updated_at: LONG_AGO,
      internal_notes: '',
    };
    await db
      .insertInto('courses')
      .values({ ...request, ...rest, duration_minutes: durationMinutes })
      .execute();
    await db
      .insertInto('lessons')
      .values({ id: anId(), course_id: id, title: hex(8), duration_minutes: 5 })
      .execute();
  }
  await db.destroy();
  return file;
}

async function expectKeysInEveryRow(db, advice) {
  const keysOf = await load('src/courses/keys.ts', 'keysOf');
  for (const row of await db.selectFrom('courses').selectAll().execute()) {
    for (const [column, key] of Object.entries(keysOf(row)))
      expect(row[column], `The column \`${column}\` must hold what \`keysOf\` gives. ${advice}`).toBe(key);
  }
}

function whatSearchGot({ calls }, query) {
  const call = calls.find(({ name }) => name === 'courses.search');
  if (!call) return 'The request did not call `search`.';
  const lost = Object.keys(query).find((name) => call.args[0]?.[name] === undefined);
  return lost && `\`search\` was given no \`${lost}\`. The service must hand it the whole query.`;
}

describe('11.2 Let the database search, and refuse duplicates', () => {
  for (const [name, rule] of Object.entries({ ...rules, ...moreRules })) test(name, () => holdsInMemoryAndSqlite(rule));

  test('every list request reads one page and one count', async () => {
    const { courses, during } = await aWatchedStore();
    await addCatalog(courses);
    const api = await serve(courses);

    for (const [query, page, count, rule] of SEARCHES) {
      const parameters = Object.entries(query).flatMap(([name, value]) => [value].flat().map((each) => [name, each]));
      let called = [];
      const statements = await during(async () => {
        const response = await api.get(`/api/courses?${new URLSearchParams(parameters)}`);

        called = response.calls.map(({ name }) => name);
        expect(response).toHaveStatus(200);
        const found = [response.body.map(({ title }) => title), response.headers['x-total-count']];
        expect(found, lines(rule, whatSearchGot(response, query))).toEqual([titlesFor(page), String(count)]);
      });

      const rowsRead = statements.reduce((sum, statement) => sum + statement.rowsRead, 0);
      expect(
        rowsRead <= page.length + 1 && statements.length <= 2,
        lines(
          `A page of ${page.length} took ${rowsRead} rows in ${statements.length} statements.`,
          called.includes('courses.list')
            ? 'The request called `list`, which reads every course. The service must call `search` alone.'
            : '`search` must read one page with `limit`, and let the database `count` the matches.',
        ),
      ).toBe(true);
    }
  });

  test('add and replace store the keys, and do not look before they write', async () => {
    const { db, courses, during } = await aWatchedStore();
    const { id } = await courses.add(aCourse());
    const writes = {
      add: () => courses.add(aCourse({ title: 'Éclair Straße' })),
      replace: () => courses.replace(id, aCourse({ title: 'Déjà vu' })),
    };
    // Reading the one course that is to change tells nothing about titles or slugs.
    const readsOwnRow = ({ parameters, rowsRead }) =>
      rowsRead <= 1 && parameters.filter((value) => typeof value === 'string').join() === id;

    for (const [name, write] of Object.entries(writes)) {
      const [first] = (await during(write)).filter((statement) => !readsOwnRow(statement));
      const advice = `\`${name}\` still looks before it writes. Write at once, and let the indexes tell what is taken.`;
      expect(first?.sql ?? '', advice).not.toMatch(/^\s*select/i);
    }
    await expectKeysInEveryRow(db, '`add` and `replace` must both store it.');
  });

  test('only a unique violation is a duplicate title', async () => {
    const { db, courses } = await aWatchedStore();
    expect(typeof courses.search, 'Both repositories need the method `search(query)`.').toBe('function');
    const { id } = await courses.add(aCourse());
    await refuseWrites(db);
    const writes = { add: () => courses.add(aCourse()), replace: () => courses.replace(id, aCourse()) };

    for (const [name, write] of Object.entries(writes)) {
      const refusal = await refusalOf(write());
      const advice = `The database failed for another reason than a taken title, and \`${name}\` must let that error through. It threw ${refusal}. \`isUniqueViolation(error)\` tells the two apart.`;
      expect(refusal, advice).not.toMatch(/^(DuplicateTitleError|no error)$/);
    }
  });

  test('old courses survive the migration, and can be found, sorted and not duplicated', async () => {
    const word = hex(8);
    const old = [aCourse({ title: `Zoo ${word}` }), aCourse({ title: `Éclair ${word}` }), aCourse()];
    const explain = (message) =>
      lines(
        'This database has three courses from before your migration.',
        /UNIQUE/.test(message) &&
          'Two of them have the same key. Each needs the key of its own title by the time that the unique index is created.',
        /NOT NULL/.test(message) && 'A new column that is `notNull` needs a default for them.',
      );

    const db = await aDatabase(await anOldDatabase(old), explain);
    const courses = await sqlCourses(db);

    expect((await courses.list()).map(requestFields), 'The migration must keep every course.').toEqual(old);
    const lessons = await db.selectFrom('lessons').select('id').execute();
    expect(lessons.length, 'The migration must keep every lesson.').toBe(old.length);
    const untouched = { status: 'published', updatedAt: new Date(LONG_AGO) };
    expect(await courses.list(), 'The migration must change only its new columns.').toMatchObject(
      old.map(() => untouched),
    );
    expect(typeof courses.search, 'Both repositories need the method `search(query)`.').toBe('function');
    const { items } = await courses.search({ search: word, sort: 'title', page: 1, pageSize: 20 });
    expect(items.map(requestFields), 'The migration must fill the new columns of the rows that are there.').toEqual([
      old[1],
      old[0],
    ]);
    expect(
      await (await serve(courses)).post('/api/courses', aCourse({ title: old[1].title.toUpperCase() })),
    ).toBeProblem(409, {
      201: "An old course has this title in another letter case. Its `title_key` must be what `keysOf` gives, which SQLite's `lower()` does not for É.",
    });
    await expectKeysInEveryRow(db, 'The migration must fill it for the rows that are there.');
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
