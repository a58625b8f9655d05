// The lab as a package, installed into an empty folder.
import { cpSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { freePort } from '../../scripts/system/ports.ts';
import { spellCommand } from '../../scripts/system/spelling.ts';
import { linkModules } from '../../scripts/workspace/modules.ts';
import { fullTest, npm, offline, repositoryOfLab, shell } from './support/install.ts';
import { course, lab, root, start, startLab, tempFolder, unwrapped, write } from './support/lab.ts';

const NPX = 'npx course-catalog-lab';
const PACKAGE = 'node_modules/course-catalog-lab';

async function install(source) {
  const home = join(tempFolder(), 'my lab é');
  mkdirSync(home);
  await npm(`install --prefix . "${source}"`, home);
  const { env, attempts } = offline();

  /** Runs a command, which must end with the given code and must not show the spelling of a clone. */
  async function npx(words, { code = 0, cwd = home } = {}) {
    const result = await shell(`${NPX} ${words}`, cwd, env);
    expect(result.code, `${words}\n${result.stdout}${result.stderr}`).toBe(code);
    expect(result.stdout + result.stderr).not.toMatch(/[./\\]lab(\.cmd)? |run-test/);
    return unwrapped(result.stdout);
  }
  return { home, workspace: join(home, 'workspace'), env, attempts, npx };
}

async function redThenGreen({ home, workspace, npx }) {
  expect(await npx('check 1.1', { code: 1 })).toContain(`Stuck? ${NPX} hint 1.1`);
  expect(await npx('diff')).toContain("+ app.get('/health'");
  await npx('solution 1.1 --out answer');
  cpSync(join(home, 'answer/src/app.ts'), join(workspace, 'src/app.ts'));
  expect(await npx('check 1.1')).toContain(`${NPX} task 2.1`);
}

async function finishTheCore({ home, workspace, npx }) {
  await npx('goto 5.2 --yes');
  await npx('check 5.2', { code: 1 });
  await npx('solution 5.2 --out finished');
  cpSync(join(home, 'finished/tests'), join(workspace, 'tests'), { recursive: true });
  const { length } = course.tasks.filter(({ step }) => step <= 6);
  expect(await npx('check 6', { cwd: workspace })).toContain(`${length} of ${length} tasks pass`);
}

fullTest('from the tarball, every command of a learner works with no network', async () => {
  const packed = tempFolder();
  await npm(`pack --pack-destination "${packed}"`, root);
  const installed = await install(join(packed, readdirSync(packed)[0]));
  const { home, workspace, env, attempts, npx } = installed;

  await redThenGreen(installed);
  const inside = { cwd: join(workspace, 'src') };
  expect(await npx('', inside)).toContain('Task 2.1');
  expect(await npx('task', inside)).toContain(`${NPX} check 2.1`);
  expect(await npx('status', inside)).toContain('✓ 1.1');
  expect(await npx('hint', inside)).toContain('Hint 1 of 3 for task 2.1');
  expect(await npx('doctor', inside)).toContain('You are ready.');

  const mine = join(workspace, 'src/mine.ts');
  write(mine, "export const mine: number = 'text';\n");
  expect(await npx('check 2.3', { ...inside, code: 1 })).toMatch(/✗ .*type/);
  expect(await npx('reset --yes', inside)).toContain(`${NPX} undo`);
  expect(existsSync(mine)).toBe(false);
  await npx('undo --yes', inside);
  expect(existsSync(mine)).toBe(true);

  await finishTheCore(installed);
  expect(await npx('http')).toContain('201 Created');
  expect((await shell('npm test', workspace, env)).code).toBe(0);

  // Started without npx, so that ending the process ends the server.
  for (const [command, path, text] of [
    ['serve', '/docs', 'swagger-ui'],
    ['ui', '/__vitest__/', 'Vitest'],
  ]) {
    const port = await freePort();
    const server = startLab([command, '--port', String(port)], { home: join(home, PACKAGE), cwd: home, env });
    // An open port is no sign of readiness: Vite listens on it for a moment, to see whether it is free.
    await expect.poll(async () => (await fetch(`http://127.0.0.1:${port}${path}`)).text()).toContain(text);
    server.child.kill();
    await server.done;
  }

  expect(attempts()).toEqual([]);
  expect(['@biomejs', 'fast-check'].filter((name) => existsSync(join(home, 'node_modules', name)))).toEqual([]);
});

fullTest('from a git URL, the core lab works with no network', async () => {
  const installed = await install(`git+${pathToFileURL(repositoryOfLab())}`);

  await redThenGreen(installed);
  await finishTheCore(installed);

  expect(installed.attempts()).toEqual([]);
  const forMaintainers = ['node_modules/@biomejs', 'node_modules/fast-check', `${PACKAGE}/tests/lab`];
  expect(forMaintainers.filter((path) => existsSync(join(installed.home, path)))).toEqual([]);
});

test('the package has every check, and nothing that is only for maintainers', async () => {
  const [{ files }] = JSON.parse(await npm('pack --dry-run --json --offline', root));
  const paths = files.map(({ path }) => path);

  expect(paths.filter((path) => /^tests\/step-.*\.test\.ts$/.test(path))).toHaveLength(course.tasks.length);
  const unwanted = /^(tests\/lab|scripts\/bench|solution\/(after|mistakes|alternatives)|workspace|\.\w+)\//;
  expect(paths.filter((path) => unwanted.test(path))).toEqual([]);
});

test('a package whose dependencies are missing names the fix in one line', async () => {
  const project = tempFolder();
  const home = join(project, PACKAGE);
  for (const path of ['lab', 'package.json', 'scripts'])
    cpSync(join(root, path), join(home, path), { recursive: true });

  const { code, stderr } = await lab(['status'], { home });

  expect(code).toBe(2);
  expect(stderr.trim().split('\n')).toEqual([expect.stringContaining(`run npm install in ${project}`)]);
});

test('messages say npx only where npx would find the installed lab', () => {
  const project = tempFolder();
  const home = join(project, PACKAGE);
  for (const name of [PACKAGE, 'node_modules/express']) write(join(project, name, 'package.json'), '{}');
  const [elsewhere, linked] = [tempFolder(), tempFolder()];
  linkModules(home, linked);
  const spelt = (cwd) => spellCommand({ root: home, cwd, platform: process.platform }).lab;

  expect([project, join(project, 'workspace/src'), linked].map(spelt)).toEqual([NPX, NPX, NPX]);
  expect(spelt(elsewhere)).toContain(join(PACKAGE, 'lab'));
});

test('the offline guard reaches a child process with a clean environment', async () => {
  const { env, attempts } = offline();
  const probe = join(tempFolder(), 'probe.cjs');
  // The look-up is a stand-in, so that nothing is asked of the network even if the guard is missing.
  write(probe, "require('node:net').connect({ host: 'lab.invalid', port: 1, lookup: () => process.exit(0) });");
  const parent = "require('node:child_process').spawn(process.execPath, [process.argv[1]], { env: {} })";

  await start(process.execPath, ['-e', parent, probe], { env }).done;

  expect(attempts()).toEqual(['lab.invalid']);
});
