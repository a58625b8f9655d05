// An install over one that works: it fails, is killed, or cannot replace node_modules.
import { cpSync, existsSync, readdirSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { preloaded, refusing, withNpm } from './support/accidents.ts';
import { contentOf } from './support/commands.ts';
import { read, root, start, tempFolder, write } from './support/lab.ts';

/** As the real one does, these empty node_modules first. */
const EMPTY = "fs.rmSync('node_modules', { recursive: true, force: true });";
const FAILS = `${EMPTY} console.error('npm was run'); process.exit(1);`;
const WORKS = `${EMPTY}
  const { packages } = JSON.parse(fs.readFileSync('package-lock.json', 'utf8'));
  for (const [name, { version, dev }] of Object.entries(packages)) {
    if (dev && process.argv.includes('--omit=dev')) delete packages[name];
    else {
      fs.mkdirSync(name, { recursive: true });
      fs.writeFileSync(name + '/package.json', JSON.stringify({ version }));
    }
  }
  fs.writeFileSync('node_modules/.package-lock.json', JSON.stringify({ packages }));`;

/** The launcher, in a project with one package and one tool, installed as a learner has it. */
async function installed() {
  const home = tempFolder();
  cpSync(join(root, 'scripts/launch'), join(home, 'scripts/launch'), { recursive: true });
  write(join(home, 'package.json'), JSON.stringify({ dependencies: { zod: '*' }, devDependencies: { vitest: '*' } }));
  write(
    join(home, 'lab'),
    "require('./scripts/launch/install.cjs').ensureInstalled({ tools: false, insist: process.argv[2] === 'doctor' });",
  );
  function pull(version) {
    const packages = { 'node_modules/zod': { version }, 'node_modules/vitest': { version, dev: true } };
    write(join(home, 'package-lock.json'), JSON.stringify({ packages }));
  }
  const command = (npm, ...args) => start(process.execPath, args, { cwd: home, env: withNpm(npm) }).done;
  const modules = join(home, 'node_modules');
  pull('1');
  await command(WORKS, 'lab');
  return {
    home,
    modules,
    pull,
    command,
    version: (folder = modules) => JSON.parse(read(folder, 'zod/package.json')).version,
  };
}

test.each([
  ['fails', FAILS],
  ['reports success without the packages', EMPTY],
])("a learner's npm test leaves the packages alone if npm %s", async (_, npm) => {
  const { modules, command } = await installed();
  const before = contentOf(modules);

  const { code, stderr } = await command(npm, 'scripts/launch/tool.cjs', 'vitest');

  expect([code, stderr]).toEqual([2, expect.stringContaining('The packages that you had are unchanged.')]);
  expect(contentOf(modules)).toEqual(before);
  expect(await command(FAILS, 'lab')).toMatchObject({ code: 0, stderr: '' });
});

test('after a pull, the lab goes on with the old packages until the new ones can be had, and links follow', async () => {
  const { home, modules, pull, command, version } = await installed();
  const link = join(tempFolder(), 'node_modules');
  symlinkSync(modules, link, 'junction');
  pull('2');

  expect(await command(FAILS, 'lab')).toMatchObject({ code: 0, stderr: expect.stringContaining('The lab goes on') });
  expect(version(link)).toBe('1');

  expect((await command(WORKS, 'lab')).code).toBe(0);
  expect([version(link), readdirSync(join(home, '.cache'))]).toEqual(['2', ['install-lock']]);
});

test('an update that was slow to fail is tried again only by doctor, or after an hour', async () => {
  const { home, pull, command } = await installed();
  pull('2');
  const note = join(home, '.cache/install-failed');
  write(note, '');
  const triesNpm = async (...args) => (await command(FAILS, 'lab', ...args)).stderr.includes('npm was run');

  expect([await triesNpm(), await triesNpm('doctor')]).toEqual([false, true]);
  utimesSync(note, 1, 1);
  expect(await triesNpm()).toBe(true);
});

test('an update that is killed at any point leaves a whole install to the next command, with no network', async () => {
  const seen = new Set();
  for (let count = 1, code = null; code !== 0; count++) {
    const { home, modules, pull, command, version } = await installed();
    pull('2');
    const env = { ...withNpm(WORKS), KILL_IN: home, KILL_AT: String(count) };
    ({ code } = await preloaded('kill-at.cjs', [], { home, env }));
    seen.add(existsSync(modules) ? version() : 'between the two');

    expect((await command(FAILS, 'lab')).code, `killed at change ${count}`).toBe(0);
    expect(version()).toMatch(/^[12]$/);
    if (version() === '2' && seen.has('2')) break;
  }
  expect([...seen]).toEqual(['1', 'between the two', '2']);
});

test('while a program holds node_modules, the old packages stay, and the new ones are not fetched twice', async () => {
  const { home, pull, command, version } = await installed();
  pull('2');

  const { code, stderr } = await refusing({ paths: 'lab-test-\\w+/node_modules$' }, [], { home, env: withNpm(WORKS) });

  expect([code, stderr, version()]).toEqual([0, expect.stringContaining('Quit the lab and your service'), '1']);
  await command(FAILS, 'lab');
  expect(version()).toBe('2');
});

test("a node_modules that cannot be moved, as in a container's image, is installed in place", async () => {
  const { home, pull, version } = await installed();
  pull('2');

  await refusing({ paths: 'lab-test-\\w+/node_modules$', code: 'EXDEV' }, [], { home, env: withNpm(WORKS) });

  expect(version()).toBe('2');
});
