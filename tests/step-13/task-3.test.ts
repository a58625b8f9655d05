import { Readable } from 'node:stream';
import { unzipSync } from 'fflate';
import { rules } from '../../solution/complete/tests/contract/batches.rules.ts';
import { Connection } from '../support/connection.ts';
import { aDatabase, holdsInMemoryAndSqlite, sqlCourses } from '../support/database.ts';
import { CSV, download, rowsIn, stalledExport, TOO_MANY_BATCHES, ZIP } from '../support/exports.ts';
import { lines } from '../support/failure.ts';
import { aCourse, addMany, aFault, between, describe, eventually, expect, hex, serve, test } from '../support/index.ts';
import { aLog } from '../support/log.ts';
import { expectNoPost, expectProtected } from '../support/new-routes.ts';
import { documented } from '../support/openapi.ts';
import { watchDeclarations } from '../support/spies.ts';

const COLUMNS = ['id', 'title', 'description', 'level', 'durationMinutes', 'status'];
const WHOLE_ANSWER = /\r\n0\r\n\r\n$/;

async function batchesOf(courses, size) {
  expect(typeof courses.batches, 'Both repositories need the method `batches(size)`.').toBe('function');
  const batches = [];
  for await (const batch of courses.batches(size)) if (batches.push(batch) > 20) break;
  return batches.filter((batch) => batch.length > 0);
}

/** Makes a few courses take several batches. */
function inPairs(courses) {
  const { batches } = courses;
  courses.batches = () => batches.call(courses, 2);
}

describe('13.3 Stream CSV and ZIP', () => {
  for (const [name, rule] of Object.entries(rules)) test(name, () => holdsInMemoryAndSqlite(rule));

  test('batches gives whole courses, in arrays of any size', () =>
    holdsInMemoryAndSqlite(async (courses) => {
      expect(await batchesOf(courses, 3), 'An empty catalog has no batch.').toEqual([]);
      const [oldest, ...others] = await addMany(courses, 8);
      for (const { id } of others.slice(0, 3)) await courses.remove(id);
      await courses.setStatus(oldest.id, 'draft', 'published');
      const all = await courses.list();

      const advice = 'The batches must hold the courses as `list` gives them, `size` at a time.';
      expect(await batchesOf(courses, 3), advice).toEqual([all.slice(0, 3), all.slice(3)]);
      expect(await batchesOf(courses, 1), advice).toEqual(all.map((course) => [course]));
      expect(await batchesOf(courses, 5), advice).toEqual([all]);
    }));

  test('in SQL, batches reads a batch only when it is asked for', async () => {
    let rowsRead = 0;
    const countRows = {
      transformQuery: ({ node }) => node,
      async transformResult({ result }) {
        rowsRead += result.rows.length;
        return result;
      },
    };
    const courses = await sqlCourses((await aDatabase()).withPlugin(countRows));
    await addMany(courses, 12);
    await batchesOf(courses, 12);

    rowsRead = 0;
    let given = 0;
    for await (const batch of courses.batches(2)) {
      given += batch.length;
      // There is room to look one row ahead for each batch, or to fetch the next one early.
      const advice = `To give ${given} courses, \`batches\` read ${rowsRead} rows. It must ask for one batch at a time, with \`limit\`.`;
      expect(rowsRead, advice).toBeLessThanOrEqual(given * 1.5 + 3);
      if (given >= 6) break;
    }
  });

  test('the CSV has a header and every course, and a parser reads it back', async ({ api, courses }) => {
    const empty = await download(api, CSV);
    expect(rowsIn(empty), 'With no courses, the file is the header alone.').toEqual([COLUMNS]);
    await courses.add(aCourse({ title: `"Café", ${hex(8)}`, description: 'Two\nlines' }));
    const [published, archived] = await addMany(courses, 4, { description: '' });
    for (const { id } of [published, archived]) await courses.setStatus(id, 'draft', 'published');
    await courses.setStatus(archived.id, 'published', 'archived');
    inPairs(courses);

    const bytes = await download(api, CSV);

    for (const file of [bytes, empty])
      expect(
        file.toString('hex', 0, 3),
        `The file ${file === empty ? 'with no courses ' : ''}does not start with a byte-order mark, so Excel would show Café as CafÃ©. The option \`bom\` writes one.`,
      ).toBe('efbbbf');
    const expected = (await courses.list()).map((course) => COLUMNS.map((column) => String(course[column])));
    const [header, ...rows] = rowsIn(bytes);
    expect(header, 'The first row must be the header.').toEqual(COLUMNS);
    const repeated = (text) => rows.some(([first]) => text.test(first));
    const reason = lines(
      repeated(/^\ufeff?id$/) && 'The header is written again for a later batch.',
      repeated(/^\ufeff/) && 'The byte-order mark is written again for a later batch.',
    );
    expect(
      rows.length,
      lines('After the header, the file must have a row for each course. They came in batches of 2.', reason),
    ).toBe(expected.length);
    for (const [index, row] of rows.entries())
      expect(row, lines(`Row ${index + 1} must hold the fields of course ${index + 1}.`, reason)).toEqual(
        expected[index],
      );
  });

  test('a formula stays text', async ({ api, courses }) => {
    for (const sign of '=+-@')
      await courses.add(aCourse({ title: `${sign}SUM(${between(1, 99)})`, description: `${sign}A1` }));
    inPairs(courses);

    const [, ...rows] = rowsIn(await download(api, CSV));

    const formulas = rows.flatMap((row) => row.slice(1, 3)).filter((cell) => !/^'[=+\-@]/.test(cell));
    expect(
      formulas,
      'A spreadsheet would run these cells, even in quotes. The option `escape_formulas` prevents that.',
    ).toEqual([]);
  });

  test('the ZIP holds that file', async ({ api, courses }) => {
    inPairs(courses);
    for (const count of [0, 3]) {
      await addMany(courses, count, { description: '=Café' });
      const csv = await download(api, CSV);

      const files = unzipSync(await download(api, ZIP));

      expect(Object.keys(files), 'The archive must hold one file.').toEqual(['courses.csv']);
      expect(Buffer.from(files['courses.csv']).toString(), 'The file in the archive must be the CSV.').toBe(
        csv.toString(),
      );
    }
  });

  test('both are declared, and are under the rules for every request', async ({ courses }) => {
    const declares = await watchDeclarations();
    const api = await serve(courses);

    for (const { path, type } of [CSV, ZIP]) {
      const { responses } = (await documented(api, `GET ${path}`)).declared;

      expect(
        Object.keys(responses[200]?.content ?? {}),
        `The document must say that ${path} answers with ${type}. It comes from the endpoint's \`openapi: answersWith(…)\`.`,
      ).toEqual([type]);
      expect(
        declares(path, Readable.from([])),
        `In \`responses\`, declare the 200 of ${path} as \`z.instanceof(Readable)\`.`,
      ).toBe(true);
      await expectProtected(courses, { path, status: 200 });
      await expectNoPost(api, path);
    }
  });

  for (const file of [CSV, ZIP]) {
    test(`${file.name} is read no faster than the client reads`, async ({ courses }) => {
      const { catalog, connection, resume } = await stalledExport(courses, file);

      const readings = [];
      await eventually(
        () => readings.push(catalog.read) > 4 && readings.at(-5) === catalog.read,
        'The export never paused.',
        20_000,
      );

      const advice =
        'The client has read nothing, and the whole catalog is in memory. A batch may be read only when the text of the one before has been taken.';
      expect(catalog.read, advice).toBeLessThan(TOO_MANY_BATCHES);
      expect(catalog.batchSize, 'A batch of this size could be the whole catalog. Ask for about 100.').toBeLessThan(
        100_000,
      );
      resume();
      await eventually(() => connection.isClosed, 'The client reads again, and the export does not go on.');
      expect(connection.received, 'A slow client must get the whole file too.').toMatch(WHOLE_ANSWER);
    });

    test(`${file.name} stops when the client leaves, and logs no error`, async ({ courses }) => {
      const { catalog, connection, log } = await stalledExport(courses, file);

      connection.socket.destroy();

      await eventually(
        () => catalog.isClosed,
        "The client has left, and the export is still open. When the response emits 'close', the stream must be destroyed.",
        1500,
      );
      await eventually(() => log.lines.length > 0, 'The request was not logged.');
      expect(catalog.read, 'The client has left, and the export went on to its end.').toBeLessThan(TOO_MANY_BATCHES);
      expect(log.errors().length, 'A client that leaves is no error of yours.').toBe(0);
    });

    test(`a failure halfway through ${file.name} breaks the connection, and is logged`, async ({ courses }) => {
      const course = await courses.add(aCourse());
      await download(await serve(courses), file);
      const [fault, log] = [
        aFault(new Error("The export failed on purpose. Listen for its stream's 'error'.")),
        aLog(),
      ];
      courses.batches = async function* () {
        yield [course];
        throw fault;
      };
      const api = await serve(courses, { logger: log.logger });

      const connection = new Connection(api.origin).begin('GET', file.path, { Connection: 'close' });

      const advice = "The stream's 'error' must go to `res.req.next`, so that the handler from 7.1 gets it.";
      await eventually(
        () => connection.isClosed && log.lines.length > 0,
        `The export failed, and the client was left waiting. ${advice}`,
        1500,
      );
      expect(connection.received, `The export failed, and was ended as if it were whole. ${advice}`).not.toMatch(
        WHOLE_ANSWER,
      );
      expect(JSON.stringify(log.errors()), `The failure was not logged. ${advice}`).toContain(fault.place);
    });
  }
});
