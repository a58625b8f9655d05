// solution/complete as a project that somebody has copied.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { readTree, writeTree } from '../../scripts/files/tree.ts';
import { freePort, isListening } from '../../scripts/system/ports.ts';
import { exitOf, killTree, spawnTree } from '../../scripts/system/processes.ts';
import { readSettingsFile } from '../../solution/complete/src/config/file.ts';
import { parseSettings, settingNames } from '../../solution/complete/src/config/parse.ts';
import { openDatabase } from '../../solution/complete/src/database/open.ts';
import { aCourse, clientOf, complete, SETTINGS } from './support/finished.ts';
import { fullTest, npm, shell } from './support/install.ts';
import { lab, read, shellEnvironment, tempFolder, write } from './support/lab.ts';
import { newPostgres } from './support/needs.ts';

fullTest('a copy outside the repository installs, passes the contract on every store, builds and starts', async () => {
  const home = join(tempFolder(), 'catalog');
  writeTree(home, readTree(complete));
  expect(read(home, 'README.md')).toMatch(/npm install\nnpm test\n[\s\S]*npm run build\nnode dist\/server\.js\n/);

  await npm('install', home);
  const tests = await shell('npm test -- --reporter=verbose', home, {
    TEST_POSTGRES_URL: await newPostgres(),
    NO_COLOR: '1',
  });
  expect(tests).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/✓ .*courses in PostgreSQL > titles sort alike/),
  });
  expect(await shell('npm run typecheck && npm run build', home)).toMatchObject({ code: 0 });
  await npm('prune --omit=dev', home);
  expect(await shell('npm start', home)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Set CATALOG__JWT__SECRET'),
  });

  const port = await freePort();
  const service = spawnTree('npm start', [], {
    cwd: home,
    shell: true,
    stdio: 'ignore',
    env: shellEnvironment({ ...SETTINGS, PORT: String(port) }),
  });
  onTestFinished(async () => {
    killTree(service);
    await exitOf(service);
  });
  await expect.poll(() => isListening(port)).toBe(true);
  const send = clientOf(`http://127.0.0.1:${port}`);
  expect((await send('POST', '/api/courses', aCourse({ title: '=Café' }))).status).toBe(201);

  // Python shares no code with the libraries that wrote these two formats.
  write(join(home, 'courses.zip'), (await send('GET', '/api/exports/courses.zip')).bytes);
  const python =
    "import csv,io,json,zipfile; print(json.dumps([r['title'] for r in csv.DictReader(io.TextIOWrapper(zipfile.ZipFile('courses.zip').open('courses.csv'),'utf-8-sig'))]))";
  expect(JSON.parse(execFileSync('python3', ['-c', python], { cwd: home, encoding: 'utf8' }))).toEqual(["'=Café"]);
});

test('its README has every setting', () => {
  expect(settingNames.filter((name) => !read(complete, 'README.md').includes(`\`${name}\``))).toEqual([]);
});

test.each(['sqlite:catalog.db', 'mysql://localhost/catalog', '.'])(
  'the database %s is refused, with the fix',
  async (url) => {
    await expect(openDatabase(url)).rejects.toThrow(/database\.url cannot be used.*Give the/);
  },
);

test('a time in another form is refused with an example', () => {
  expect(() => parseSettings({ 'retirement.sunsetAt': '2030-01-31 09:00' })).toThrow(
    /sunsetAt: .*as in 2030-01-31T09:00:00Z/,
  );
});

test('lab http runs its .http file on a fresh database, and writes nothing to it', async () => {
  const before = readdirSync(complete);

  const { code, stdout } = await lab(['http'], { workspace: complete });

  expect(stdout.match(/(?<=< )\d{3}/g)).toEqual(['200', '200', '201', '200', '204', '204', '404', '400']);
  expect(code).toBe(0);
  expect(readdirSync(complete)).toEqual(before);
  expect(existsSync(join(complete, 'data'))).toBe(false);
});

test('a settings file reads the same however it is saved, and any other bytes name the file', () => {
  const file = join(tempFolder(), 'settings.json');
  const name = fc.stringMatching(/^[a-z]{1,8}$/);
  const settings = fc.dictionary(
    name,
    fc.dictionary(name, fc.oneof(fc.string({ unit: 'grapheme' }), fc.integer(), fc.boolean())),
  );
  const savings = fc.record({
    bom: fc.constantFrom('', '\uFEFF'),
    end: fc.constantFrom('\n', '\r\n', '\r'),
    encoding: fc.constantFrom('utf8', 'utf16le', 'utf16be'),
  });

  const roundTrip = fc.property(settings, savings, (sections, { bom, end, encoding }) => {
    const text = bom + JSON.stringify(sections, null, 2).replaceAll('\n', end);
    write(file, encoding === 'utf16be' ? Buffer.from(text, 'utf16le').swap16() : Buffer.from(text, encoding));
    const flat = Object.entries(sections).flatMap(([section, keys]) =>
      Object.entries(keys).map(([key, value]) => [`${section}.${key}`, value]),
    );
    expect(readSettingsFile(file)).toEqual(Object.fromEntries(flat));
  });
  const junk = fc.property(fc.oneof(fc.uint8Array(), fc.json()), (content) => {
    write(file, content);
    try {
      readSettingsFile(file);
    } catch (error) {
      expect(error).toMatchObject({ name: 'StartUpError', message: expect.stringMatching(/settings\.json:\d+:\d+: /) });
    }
  });
  for (const property of [roundTrip, junk]) fc.assert(property, { seed: 10, numRuns: 200 });
});
