import { expectAnswer } from '../support/catalog.ts';
import { Connection } from '../support/connection.ts';
import { aDatabase, sqlCourses } from '../support/database.ts';
import { lines } from '../support/failure.ts';
import {
  aCourse,
  addMany,
  alreadyTrue,
  anId,
  between,
  describe,
  eventually,
  expect,
  hex,
  load,
  onPurpose,
  serve,
  test,
} from '../support/index.ts';
import { expectProtected } from '../support/new-routes.ts';
import { documented } from '../support/openapi.ts';
import { aHome, Server } from '../support/server.ts';
import { watchDeclarations } from '../support/spies.ts';
import { aPdf, expectWholeFile, PDF, syllabusOf, upload, withSyllabus } from '../support/syllabi.ts';
import { aToken } from '../support/tokens.ts';

const as = (role) => ({ authorization: `Bearer ${aToken({ role })}` });
const newSyllabi = async () => new (await load('src/syllabus/repository.ts', 'InMemorySyllabusRepository'))();

describe('13.4 Upload and serve a file', () => {
  test('a PDF comes back byte for byte, and a second upload replaces it', async ({ api, courses }) => {
    const [course, other] = await addMany(courses, 2);
    await withSyllabus(api, course);
    const ofOther = await withSyllabus(api, other);
    const { path, bytes } = await withSyllabus(api, course, aPdf(2 ** 20));

    const response = await api.get(path, { accept: PDF });

    expectWholeFile(response, bytes, 'The download must be the file that was uploaded last.');
    expect(response.headers['content-type'], 'The file has the wrong type.').toContain(PDF);
    expectWholeFile(await api.get(ofOther.path), ofOther.bytes, 'Each course has a file of its own.');
    expect(await (await serve(courses)).get(path)).toBeProblem(404, {
      200: 'This is another app. Without the option `syllabi`, each app needs a new repository.',
    });
  });

  test('both endpoints are declared', async ({ courses }) => {
    const declares = await watchDeclarations();
    const api = await serve(courses);
    const put = (await documented(api, 'PUT /api/courses/{id}/syllabus')).declared;
    const get = (await documented(api, 'GET /api/courses/{id}/syllabus')).declared;

    expect(put.requestBody?.content?.[PDF], 'The document must say that the upload takes a PDF.').toBeDefined();
    expect(put.responses[204], 'The document must have the 204 of the upload.').toBeDefined();
    expect(
      put.security ?? [],
      'The document must say that the upload needs a token. `documentBearer` marks only the routes that were declared before it.',
    ).not.toEqual([]);
    for (const status of [200, 206])
      expect(
        get.responses[status]?.content?.[PDF],
        `The document must say that the ${status} is a PDF. It comes from the endpoint's \`openapi: answersWith(…)\`.`,
      ).toBeDefined();
    expect(get.responses[416], 'The document must have the 416 of the download.').toBeDefined();
    expect(
      declares('/api/courses/{id}/syllabus', aPdf()),
      'In `responses`, declare the file as `z.instanceof(Buffer)`.',
    ).toBe(true);
  });

  test('an upload needs a token and a role, before its body is read', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const { path, bytes } = await withSyllabus(api, course);
    const advice = "The upload must come after both of the group's security filters.";

    for (const [status, headers] of [
      [401, { authorization: undefined }],
      [401, { authorization: `Bearer ${aToken({}, { secret: hex(40) })}` }],
      [403, as('reader')],
      [403, as(undefined)],
    ])
      expectAnswer(await upload(api, course, aPdf(), headers), status, advice);
    expectWholeFile(await api.get(path), bytes, 'A refused upload replaced the file.');
    expect(await upload(api, course, aPdf(), as('editor'))).toHaveStatus(204, { 403: 'An editor may write.' });

    const unsent = new Connection(api.origin).begin('PUT', path, {
      Authorization: as('reader').authorization,
      'Content-Type': PDF,
      'Content-Length': 500,
    });
    await eventually(
      () => unsent.received,
      'The service waits for the body of an upload that it will refuse. `express.raw` must come after the security filters.',
    );
  });

  test('an upload needs the right type and size', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const { path, bytes } = await withSyllabus(api, course);

    for (const type of ['text/html', 'application/octet-stream', 'application/json', undefined]) {
      expect(onPurpose(await upload(api, course, aPdf(), { 'content-type': type }))).toBeProblem(415, {
        204: `The type must be ${PDF}.`,
      });
    }
    for (const body of ['<script>…</script>', '<p>%PDF-1.7', '%PDF 1.7', '%pdf-1.7', '']) {
      expect(await upload(api, course, body)).toBeProblem(415, {
        204: "The type is only the client's word. A PDF starts with the bytes %PDF-.",
      });
    }
    expect(await upload(api, course, aPdf(2 ** 20 + 1))).toBeProblem(413, { 204: 'This file is one byte over 1 MB.' });
    expectWholeFile(await api.get(path), bytes, 'A refused upload replaced the file.');
  });

  test('courses and lessons are still behind the JSON filters', alreadyTrue, async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());
    const advice = 'Only the upload may come before the JSON filters.';

    for (const [method, path] of [
      ['POST', ''],
      ['PUT', `/${id}`],
      ['POST', `/${id}/lessons`],
    ]) {
      const send = (headers) => api.raw(method, `/api/courses${path}`, '{', headers);

      expect(await send({ 'content-type': PDF })).toBeProblem(415, { 400: advice });
      expect(await send({ 'content-type': 'application/json', authorization: undefined })).toBeProblem(401, {
        400: 'The security filters must stay first.',
      });
    }
  });

  test('the file name is safe, whatever the title', async ({ api, courses }) => {
    const course = await courses.add(aCourse({ title: `../"数据"\r\nX-Evil: ${hex(6)}` }));
    await courses.replace(course.id, { ...course, title: `${course.title} renamed` });
    const { path } = await withSyllabus(api, course);

    const response = await api.get(path);

    expect(response).toHaveStatus(200);
    const disposition = response.headers['content-disposition'] ?? '';
    expect(
      disposition,
      'Content-Disposition must say attachment, so that a browser saves the file and does not run it.',
    ).toMatch(/^attachment;/);
    expect(
      disposition,
      `The name must be the slug and .pdf, as \`content-disposition\` encodes it. The slug is ${course.slug}.`,
    ).toContain(`filename*=UTF-8''${encodeURIComponent(course.slug)}.pdf`);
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
      ['0-0', 0, 0],
      ['0-', 0, length - 1],
      [`${start}-${length + 50}`, start, length - 1],
      ['-10', length - 10, length - 1],
    ]) {
      const response = await api.get(path, { range: `bytes=${range}` });

      expect(response).toHaveStatus(206, {
        200: 'This request asks for one part of the file, which `req.range(size)` reads from the Range header.',
      });
      expect(
        response.headers['content-range'],
        'Content-Range gives the first byte, the last byte and the whole size.',
      ).toBe(`bytes ${first}-${last}/${length}`);
      expect(
        response.bytes.equals(bytes.subarray(first, last + 1)),
        lines(
          `The body must be the bytes ${first} to ${last} of the file, which are ${last - first + 1}. It has ${response.bytes.length}.`,
          response.bytes.equals(bytes.subarray(first, last)) &&
            'The last one is missing. A range includes its end, and `subarray` does not.',
        ),
      ).toBe(true);
      expect(response.headers['content-type'], 'A part has the type of its file.').toContain(PDF);
    }

    const outside = await api.get(path, { range: `bytes=${length}-` });
    expect(outside).toBeProblem(416, { 200: '`req.range` gives -1 for a range that lies outside the file.' });
    expect(outside.headers['content-range'], 'A 416 tells the size in Content-Range.').toBe(`bytes */${length}`);
    for (const range of ['nonsense', 'bytes=0-1,10-11', 'pages=0-3'])
      expectWholeFile(
        await api.get(path, { range }),
        bytes,
        'For nonsense, several parts, or another unit than bytes, send the whole file.',
      );
  });

  test('If-Range gets a part only of the file that it names', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const { path } = await withSyllabus(api, course, aPdf(300));
    const { etag: old = '"none"' } = (await api.get(path)).headers;
    const { bytes } = await withSyllabus(api, course, aPdf(300));
    const resume = (tag) => api.get(path, { range: 'bytes=5-', 'if-range': tag });

    for (const tag of ['"another-file"', old, 'Sat, 01 Jan 2000 00:00:00 GMT'])
      expectWholeFile(
        await resume(tag),
        bytes,
        'If-Range names another file, or one that has been replaced. Send this one whole.',
      );
    // A weak ETag is the one that Express makes, and not the service's own.
    const { etag } = (await api.get(path)).headers;
    if (etag?.startsWith('"'))
      expect(await resume(etag)).toHaveStatus(206, { 200: "If-Range has the file's own ETag, so send the part." });
  });

  test('a missing syllabus is a 404, and so is a missing course', async ({ courses }) => {
    const syllabi = await newSyllabi();
    const api = await serve(courses, { syllabi });
    const [course, without] = await addMany(courses, 2);
    const { path } = await withSyllabus(api, course);
    expect(await syllabi.find(course.id), '`createApp` must use the repository in its `syllabi` option.').toBeDefined();
    // Its file stays behind, so only a look for the course can tell that it has gone.
    await courses.remove(course.id);
    const unknown = { id: anId() };

    expect(await api.get(syllabusOf(without))).toBeProblem(404, { 200: 'This course has no file.' });
    expect(await api.get(path)).toBeProblem(404, { 200: 'No course has this id.' });
    expect(await upload(api, unknown, aPdf())).toBeProblem(404, { 204: 'No course has this id.' });
    expect(await syllabi.find(unknown.id), 'A file was stored for a missing course.').toBeUndefined();
  });

  test('a file goes with its course, and only then', async ({ courses }) => {
    const syllabi = await newSyllabi();
    const lessons = new (await load('src/lessons/repository.ts', 'InMemoryLessonRepository'))();
    const api = await serve(courses, { syllabi, lessons });
    const [course, other] = await addMany(courses, 2);
    for (const each of [course, other]) await withSyllabus(api, each);
    await lessons.add(course.id, { title: hex(8), durationMinutes: 5 });

    expect(await api.delete(`/api/courses/${other.id}`, as('editor'))).toBeProblem(403);
    expect(await api.delete(`/api/courses/${other.id}`, { 'if-match': '"999"' })).toBeProblem(412);
    expect(await syllabi.find(other.id), 'The DELETE was refused, and the file is gone all the same.').toBeDefined();
    expect(await api.delete(`/api/courses/${course.id}`)).toHaveStatus(204);

    expect(
      await syllabi.find(course.id),
      'The course is gone, and its file is still stored. Deleting a course must call `syllabi.remove` with its id.',
    ).toBeUndefined();
    expect(await lessons.list(course.id), 'Deleting a course must still remove its lessons too.').toEqual([]);
    expect(await syllabi.find(other.id), "Another course's file was removed.").toBeDefined();
  });

  test('both endpoints are under the rules for every request', async ({ api, courses }) => {
    const { path, bytes } = await withSyllabus(api, await courses.add(aCourse()));
    const options = { syllabi: await newSyllabi() };

    await expectProtected(
      courses,
      { method: 'PUT', path, body: bytes, headers: { 'content-type': PDF }, status: 204 },
      options,
    );
    await expectProtected(courses, { path, status: 200 }, options);
  });

  test('the real service keeps the file in its database', async ({ api, courses }) => {
    await withSyllabus(api, await courses.add(aCourse()));
    const file = `${aHome()}/catalog.db`;
    const db = await aDatabase(file);
    const tables = (await db.introspection.getTables()).map(({ name }) => name);
    expect(
      tables,
      'The table `syllabi` is missing. src/database/migrations/index.ts must list 003-syllabi, which makes it.',
    ).toContain('syllabi');
    const course = await (await sqlCourses(db)).add(aCourse());
    const server = await Server.start({ env: { CATALOG__DATABASE__URL: file } });

    const { path, bytes } = await withSyllabus(server.api, course);

    expect((await server.api.get(path)).bytes.equals(bytes), 'These are not the bytes that were uploaded.').toBe(true);
    expect(
      (await db.selectFrom('syllabi').selectAll().execute()).length,
      'The file is not in the database. src/server.ts must give `createApp` a `SqlSyllabusRepository`.',
    ).toBe(1);
  });
});
