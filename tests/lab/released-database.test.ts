// Today's finished service opens the SQLite files that a release wrote, with all that is in them.
import { describe, expect, test } from 'vitest';
import { startService } from './support/checkout.ts';
import { aCourse, complete } from './support/finished.ts';
import { root } from './support/lab.ts';
import { recordedFiles, recordedFolder, recordedJson, releases } from './support/releases.ts';

describe.each(releases)('the databases of release %s', (release) => {
  test('the one that was killed has writes in its write-ahead log', () => {
    const files = recordedFiles(release, 'databases/killed/files');

    expect(files.get('data/catalog.db-wal').length).toBeGreaterThan(files.get('data/catalog.db').length);
  });

  test.each(['stopped', 'killed', 'first-migration'])('%s opens whole, and takes new writes', async (name) => {
    const { send } = await startService(root, complete, { cwd: recordedFolder(release, `databases/${name}/files`) });
    const reads = recordedJson(release, `databases/${name}/reads.json`);

    for (const { path, body, base64 } of reads) {
      const answer = await send('GET', path);
      expect(answer.status, path).toBe(200);
      if (base64) expect(answer.bytes.toString('base64'), path).toBe(base64);
      else expect(answer.body, path).toMatchObject(body);
    }

    // Searches and the rule against a second title use stored keys, which the reads above never show.
    const { id, title } = reads[0].body.find((course) => course.title === 'Café Basics');
    const path = `/api/courses/${id}`;
    expect((await send('GET', '/api/courses?search=CAFE')).body).toMatchObject([{ id }]);
    expect((await send('POST', '/api/courses', aCourse({ title: title.toUpperCase() }))).status).toBe(409);

    const current = { 'if-match': (await send('GET', path)).headers.etag };
    const writes = [
      await send('PATCH', path, { durationMinutes: 60 }, current),
      await send('PATCH', path, { durationMinutes: 90 }, current),
      await send('POST', `${path}/lessons`, { title: 'A new lesson', durationMinutes: 5 }),
      await send('PUT', `${path}/syllabus`, '%PDF-1.7', { 'content-type': 'application/pdf' }),
      await send('POST', '/api/courses', aCourse()),
    ];
    expect(writes.map(({ status }) => status)).toEqual([200, 412, 201, 204, 201]);
  });
});
