import { aDatabase, sqlCourses } from '../support/database.ts';
import { aCourse, anId, between, describe, expect, hex, load, serve, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';
import { aHome, Server } from '../support/server.ts';

const PDF = 'application/pdf';
const aPdf = (length = between(200, 400)) =>
  Buffer.concat([Buffer.from(`%PDF-1.7 ${hex(8)}`), Buffer.from([0, 0xff, 0xc3])], length);
const syllabusOf = ({ id }) => `/api/courses/${id}/syllabus`;
const upload = (api, course, bytes, headers) =>
  api.raw('PUT', syllabusOf(course), bytes, { 'content-type': PDF, ...headers });

async function withSyllabus(api, course, bytes = aPdf()) {
  const response = await upload(api, course, bytes);
  // The JSON filters answer 415 whether or not there is a route behind them.
  if (response.status === 415)
    await documented(
      api,
      'PUT /api/courses/{id}/syllabus',
      'Declare it in a group that is nested in that of the courses.',
    );
  expect(response).toHaveStatus(204, {
    415: 'This is a PDF. Declare the upload before the JSON filters, and read it with `express.raw({ type })`.',
    413: 'This file is within 1 MB. `express.raw` takes 100 kB unless it is given a `limit`.',
  });
  return { path: syllabusOf(course), bytes };
}

describe('13.4 Upload and serve a file', () => {
  test('a PDF comes back byte for byte, and a second upload replaces it', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    await withSyllabus(api, course);
    const { path, bytes } = await withSyllabus(api, course, aPdf(2 ** 20));

    const response = await api.get(path);

    expect(response).toHaveStatus(200);
    expect(
      response.bytes.equals(bytes),
      'These are not the bytes that were uploaded. Teach `send` to use `res.send` for a `Buffer`.',
    ).toBe(true);
    expect(response.headers['content-type'], 'The file has the wrong type.').toContain(PDF);
    await documented(api, 'GET /api/courses/{id}/syllabus');
    const { requestBody } = (await documented(api, 'PUT /api/courses/{id}/syllabus')).declared;
    expect(requestBody?.content?.[PDF], 'The document must say that the upload takes a PDF.').toBeDefined();
  });

  test('an upload needs a token, a course, the right type and size', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const { path, bytes } = await withSyllabus(api, course);

    expect(await upload(api, course, aPdf(), { authorization: undefined })).toBeProblem(401, {
      204: "The upload must come after the group's security filters.",
    });
    expect(await upload(api, { id: anId() }, aPdf())).toBeProblem(404, { 204: 'No course has this id.' });
    expect(await upload(api, course, aPdf(), { 'content-type': 'text/html' })).toBeProblem(415, {
      500: 'For another type, `express.raw` leaves `req.body` undefined.',
    });
    expect(await upload(api, course, '<script>…</script>')).toBeProblem(415, {
      204: "The type is only the client's word. A PDF starts with the bytes %PDF-.",
    });
    expect(await upload(api, course, aPdf(2 ** 20 + 1))).toBeProblem(413, { 204: 'This file is one byte over 1 MB.' });
    expect((await api.get(path)).bytes.equals(bytes), 'A refused upload replaced the file.').toBe(true);
  });

  test('the file name is safe, whatever the title', async ({ api, courses }) => {
    const course = await courses.add(aCourse({ title: `../"数据"\r\nX-Evil: ${hex(6)}` }));
    const { path } = await withSyllabus(api, course);

    const response = await api.get(path);

    expect(response).toHaveStatus(200, {
      500: 'A header can hold only Latin-1, and no line break. Let `content-disposition` write it, from the slug.',
    });
    const disposition = response.headers['content-disposition'] ?? '';
    expect(
      disposition,
      'Content-Disposition must say attachment, so that a browser saves the file and does not run it.',
    ).toMatch(/^attachment;/);
    expect(disposition, 'The name must be the slug and .pdf, as `content-disposition` encodes it.').toContain(
      `filename*=UTF-8''${encodeURIComponent(course.slug)}.pdf`,
    );
  });

  test('Range gives a part with 206, or a 416', async ({ api, courses }) => {
    const { path, bytes } = await withSyllabus(api, await courses.add(aCourse()));
    const { length } = bytes;
    const start = between(1, 9);
    expect(
      (await api.get(path)).headers['accept-ranges'],
      'Say that parts can be asked for: `Accept-Ranges: bytes`.',
    ).toBe('bytes');

    for (const [range, first, last] of [
      [`${start}-18`, start, 18],
      [`${start}-`, start, length - 1],
      ['-10', length - 10, length - 1],
    ]) {
      const response = await api.get(path, { range: `bytes=${range}` });

      expect(response).toHaveStatus(206, { 200: '`req.range(size)` reads the Range header.' });
      expect(
        response.headers['content-range'],
        'Content-Range gives the first byte, the last byte and the whole size.',
      ).toBe(`bytes ${first}-${last}/${length}`);
      expect(
        response.bytes.equals(bytes.subarray(first, last + 1)),
        'These are the wrong bytes. A range includes its end, and `subarray` does not.',
      ).toBe(true);
    }

    const outside = await api.get(path, { range: `bytes=${length}-` });
    expect(outside).toBeProblem(416, { 200: '`req.range` gives -1 for a range that lies outside the file.' });
    expect(outside.headers['content-range'], 'A 416 tells the size in Content-Range.').toBe(`bytes */${length}`);
    for (const range of ['nonsense', 'bytes=0-1,10-11', 'pages=0-3'])
      expect(await api.get(path, { range })).toHaveStatus(200, {
        206: 'For several parts, or another unit than bytes, send the whole file.',
      });
    expect(await api.get(path, { range: 'bytes=5-', 'if-range': '"another-file"' })).toHaveStatus(200, {
      206: 'If-Range names another file. Send this one whole.',
    });
  });

  test('a missing syllabus is a 404, and one goes with its course', async ({ courses }) => {
    const syllabi = new (await load('src/syllabus/repository.ts', 'InMemorySyllabusRepository'))();
    const api = await serve(courses, { syllabi });
    const course = await courses.add(aCourse());
    await withSyllabus(api, course);
    expect(await syllabi.find(course.id), '`createApp` must use the repository in its `syllabi` option.').toBeDefined();
    expect(await api.get(syllabusOf(await courses.add(aCourse())))).toBeProblem(404);

    await api.delete(`/api/courses/${course.id}`);

    expect(
      await syllabi.find(course.id),
      'The course is gone, and its file is still stored. Call `syllabi.remove`.',
    ).toBeUndefined();
  });

  test('the real service keeps the file in its database', async ({ api, courses }) => {
    await withSyllabus(api, await courses.add(aCourse()));
    const file = `${aHome()}/catalog.db`;
    const db = await aDatabase(file);
    const tables = (await db.introspection.getTables()).map(({ name }) => name);
    expect(tables, 'The table is missing. Add 003-syllabi to src/database/migrations/index.ts.').toContain('syllabi');
    const course = await (await sqlCourses(db)).add(aCourse());
    const server = await Server.start({ env: { CATALOG__DATABASE__URL: file } });

    const { path, bytes } = await withSyllabus(server.api, course);

    expect((await server.api.get(path)).bytes.equals(bytes), 'These are not the bytes that were uploaded.').toBe(true);
    expect(
      (await db.selectFrom('syllabi').selectAll().execute()).length,
      'Give `createApp` a `SqlSyllabusRepository` in src/server.ts.',
    ).toBe(1);
  });
});
