import { randomBytes } from 'node:crypto';
import { parse } from 'csv-parse/sync';
import { unzipSync } from 'fflate';
import { rules } from '../../solution/complete/tests/contract/batches.rules.ts';
import { Connection } from '../support/connection.ts';
import { holdsInMemoryAndSqlite } from '../support/database.ts';
import { aCourse, aFault, between, describe, eventually, expect, hex, serve, test } from '../support/index.ts';
import { aLog } from '../support/log.ts';

const [CSV, ZIP] = ['/api/exports/courses.csv', '/api/exports/courses.zip'];
const COLUMNS = ['id', 'title', 'description', 'level', 'durationMinutes', 'status'];

/** Far more than the network's buffers hold. */
const TOO_MANY_BATCHES = 300;

async function download(api, path, type) {
  const response = await api.get(path);
  expect(response).toHaveStatus(200);
  expect(response.text, 'The stream itself was sent as JSON. Teach `send` to pipe a `Readable`.').not.toMatch(/^\{"/);
  expect(response.headers['content-type']?.split(';')[0], 'The file has the wrong type.').toBe(type);
  expect(
    response.headers['content-disposition'] ?? '',
    'Content-Disposition must say attachment, with the file name.',
  ).toMatch(/^attachment;.*courses\.(csv|zip)/);
  return response.bytes;
}

function rowsIn(bytes) {
  try {
    return parse(Buffer.from(bytes), { bom: true });
  } catch (error) {
    return expect.fail(`A CSV parser refuses the file. Let \`stringify\` do the quoting. ${error.message}`);
  }
}

/** Replaces the catalog with one that never ends, and asks for its export without reading any of it. */
async function stalledExport(courses, path) {
  const course = await courses.add(aCourse());
  await download(await serve(courses), CSV, 'text/csv');
  const catalog = { read: 0, isClosed: false };
  courses.batches = async function* () {
    try {
      while (++catalog.read < TOO_MANY_BATCHES)
        yield Array.from({ length: 100 }, () => ({ ...course, description: randomBytes(1500).toString('base64') }));
    } finally {
      catalog.isClosed = true;
    }
  };
  const log = aLog();
  const api = await serve(courses, { logger: log.logger });
  const connection = new Connection(api.origin).begin('GET', path);
  connection.socket.pause();
  await eventually(() => catalog.read > 0, 'The export must read the courses through `batches`, not `list`.');
  return { api, catalog, connection, log };
}

describe('13.3 Stream CSV and ZIP', () => {
  for (const [name, rule] of Object.entries(rules)) test(name, () => holdsInMemoryAndSqlite(rule));

  test('the CSV has a header and every course, and a parser reads it back', async ({ api, courses }) => {
    expect(rowsIn(await download(api, CSV, 'text/csv')), 'With no courses, the file is the header alone.').toEqual([
      COLUMNS,
    ]);
    const added = [await courses.add(aCourse({ title: `"Café", ${hex(8)}`, description: 'Two\nlines' }))];
    while (added.length < 3) added.push(await courses.add(aCourse()));
    const { batches } = courses;
    courses.batches = () => batches.call(courses, 2);

    const bytes = await download(api, CSV, 'text/csv');

    expect(
      bytes.toString('hex', 0, 3),
      'Without a byte-order mark, Excel shows Café as CafÃ©. Use the option `bom`.',
    ).toBe('efbbbf');
    const expected = added.map((course) => COLUMNS.map((column) => String(course[column])));
    expect(
      rowsIn(bytes).slice(1),
      'After the header, which comes once, the file must have a row for each course.',
    ).toEqual(expected);
  });

  test('a formula stays text', async ({ api, courses }) => {
    for (const sign of '=+-@')
      await courses.add(aCourse({ title: `${sign}SUM(${between(1, 99)})`, description: `${sign}A1` }));

    const [, ...rows] = rowsIn(await download(api, CSV, 'text/csv'));

    const formulas = rows.flatMap((row) => row.slice(1, 3)).filter((cell) => !/^'[=+\-@]/.test(cell));
    expect(formulas, 'A spreadsheet would run these cells, even in quotes. Use the option `escape_formulas`.').toEqual(
      [],
    );
  });

  test('the ZIP holds that file', async ({ api, courses }) => {
    await courses.add(aCourse());
    const csv = await download(api, CSV, 'text/csv');

    const files = unzipSync(await download(api, ZIP, 'application/zip'));

    expect(Object.keys(files), 'The archive must hold one file.').toEqual(['courses.csv']);
    expect(Buffer.from(files['courses.csv']).toString(), 'The file in the archive must be the CSV.').toBe(
      csv.toString(),
    );
  });

  test('it reads no faster than the client does', async ({ courses }) => {
    const { catalog } = await stalledExport(courses, CSV);

    const readings = [];
    await eventually(
      () => readings.push(catalog.read) > 5 && readings.at(-6) === catalog.read,
      'The export never paused.',
      20_000,
    );

    const advice =
      'The client has read nothing, and the whole catalog is in memory. Yield batch by batch, and let `pipe` set the pace.';
    expect(catalog.read, advice).toBeLessThan(TOO_MANY_BATCHES);
  });

  test('work stops when the client leaves, and no error is logged', async ({ courses }) => {
    const { catalog, connection, log } = await stalledExport(courses, ZIP);

    connection.socket.destroy();

    await eventually(
      () => catalog.isClosed,
      "The client has left, and the export is still open. Destroy the stream when the response emits 'close'.",
      1500,
    );
    await eventually(() => log.lines.length > 0, 'The request was not logged.');
    expect(catalog.read, 'The client has left, and the export went on to its end.').toBeLessThan(TOO_MANY_BATCHES);
    expect(log.errors().length, 'A client that leaves is no error of yours.').toBe(0);
  });

  test('a failure halfway breaks the connection, and is logged', async ({ courses }) => {
    const course = await courses.add(aCourse());
    await download(await serve(courses), CSV, 'text/csv');
    const [fault, log] = [aFault(new Error("The export failed on purpose. Listen for its stream's 'error'.")), aLog()];
    courses.batches = async function* () {
      yield [course];
      throw fault;
    };
    const api = await serve(courses, { logger: log.logger });

    const connection = new Connection(api.origin).begin('GET', CSV, { Connection: 'close' });

    const advice = "Hand the stream's 'error' to `res.req.next`, so that the handler from 7.1 gets it.";
    await eventually(
      () => connection.isClosed && log.lines.length > 0,
      `The export failed, and the client was left waiting. ${advice}`,
      1500,
    );
    expect(connection.received, `The export failed, and was ended as if it were whole. ${advice}`).not.toMatch(
      /\r\n0\r\n\r\n$/,
    );
    expect(JSON.stringify(log.errors()), `The failure was not logged. ${advice}`).toContain(fault.place);
  });
});
