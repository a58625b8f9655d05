// A clone of the lab: its first start, an install that was cut off, and other versions of Node.
import { chmodSync, cpSync, existsSync, readdirSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { exitOf, killTree, spawnTree } from '../../scripts/system/processes.ts';
import { fullTest, git, offline, otherNode, preloading, repositoryOfLab, shell } from './support/install.ts';
import {
  copyOfLab,
  course,
  isWindows,
  lab,
  read,
  root,
  shellEnvironment,
  start,
  tempFolder,
  write,
} from './support/lab.ts';

const FINISHING = 'Some packages are missing. Finishing the install…';
const aboutInstalling = (text) => text.split('\n').filter((line) => /install/i.test(line));

fullTest("a fresh clone installs a learner's packages once, and then needs no network", async () => {
  const home = join(tempFolder(), 'my lab é');
  git(dirname(home), 'clone', repositoryOfLab(), home);

  const first = await shell('npm start', home, { NODE_ENV: 'development' });
  expect(first).toMatchObject({ code: 0, stdout: expect.stringContaining('Task 1.1') });
  expect(aboutInstalling(first.stderr)).toEqual(['Installing packages, once…']);
  const tools = ['@biomejs/biome', 'fast-check'];
  expect(tools.filter((name) => existsSync(join(home, 'node_modules', name)))).toEqual([]);

  const { env, attempts } = offline();
  const runTest = isWindows ? '.\\run-test.cmd' : './run-test.sh';
  expect(await shell(runTest, home, env)).toMatchObject({ code: 1, stdout: expect.stringContaining('got 404') });
  cpSync(join(home, 'solution/after/1.1/src'), join(home, 'workspace/src'), { recursive: true });
  expect(await shell(`${runTest} 1.1`, home, env)).toMatchObject({ code: 0, stderr: '' });
  expect(attempts()).toEqual([]);
  expect(git(home, 'status', '--porcelain')).toBe('');
});

fullTest('an install that is killed halfway is finished by the next command', async () => {
  const home = copyOfLab({ installed: false });
  const modules = join(home, 'node_modules');
  const first = spawnTree(process.execPath, ['lab'], { cwd: home, env: shellEnvironment(), stdio: 'ignore' });
  try {
    await expect.poll(() => existsSync(modules) && readdirSync(modules).length > 20, { interval: 5 }).toBe(true);
  } finally {
    killTree(first);
    await exitOf(first);
  }

  const { code, stdout, stderr } = await lab(['check', '1.1', '--solution', '--json'], { home });

  expect(aboutInstalling(stderr)).toEqual([FINISHING]);
  expect(code).toBe(0);
  expect(JSON.parse(stdout).passed).toBe(true);
});

/** A lab with half an install, and an npm on the PATH that notes its arguments and then runs `script`. */
function cutOffLab(script) {
  const home = copyOfLab({ installed: false });
  write(join(home, 'node_modules/express/package.json'), '{}');
  const bin = tempFolder();
  const log = join(bin, 'calls');
  write(
    join(bin, 'npm'),
    `#!/usr/bin/env node
    const fs = require('node:fs');
    fs.appendFileSync(${JSON.stringify(log)}, process.argv.slice(2).join(' ') + '\\n');
    ${script}`,
  );
  chmodSync(join(bin, 'npm'), 0o755);
  write(join(bin, 'npm.cmd'), '@node "%~dp0npm" %*');
  const env = { PATH: bin + delimiter + process.env.PATH, npm_config_offline: 'true' };
  return { home, env, calls: () => read(log).trim().split('\n') };
}

test('half an install is finished once, with one line that says so', async () => {
  const { home, env, calls } = cutOffLab(`
    console.log('added some packages');
    fs.rmSync('node_modules', { recursive: true });
    fs.symlinkSync(${JSON.stringify(join(root, 'node_modules'))}, 'node_modules', 'junction');`);

  const first = await lab(['status', '--json'], { home, env });
  const second = await lab(['status', '--json'], { home, env });

  expect([first.code, second.code]).toEqual([0, 0]);
  expect(aboutInstalling(first.stderr + second.stderr)).toEqual([FINISHING]);
  expect(JSON.parse(first.stdout).version).toBe(1);
  expect(calls()).toEqual([expect.stringMatching(/^ci --omit=dev /)]);
});

test('an install that fails says what to do', async () => {
  const { home, env } = cutOffLab('process.exit(1);');

  const { code, stderr } = await lab(['status'], { home, env });

  expect(code).toBe(2);
  expect(stderr.trim().split('\n')).toEqual([FINISHING, expect.stringContaining('then run this again')]);
});

const tooOld = {
  code: 2,
  stdout: '',
  stderr: expect.stringMatching(/^The lab needs Node 20\.19\+ or 22\.12\+, .*install the LTS.*\n$/),
};

function helpOn(version) {
  const fake = join(tempFolder(), 'version.cjs');
  write(fake, `Object.defineProperty(process.versions, 'node', { value: '${version}' });`);
  return lab(['--help'], { env: preloading(fake) });
}

test.each(['18.20.8', '20.18.3', '21.7.3', '22.11.0'])('Node %s gets one line that names the fix', async (version) => {
  expect(await helpOn(version)).toEqual(tooOld);
});

test.each(['20.19.0', '22.12.0', '24.0.0'])('Node %s is let in', async (version) => {
  expect(await helpOn(version)).toMatchObject({ code: 0, stderr: '' });
});

fullTest('a real Node 12 gets as far as that line', async () => {
  const result = await start(await otherNode(12), [join(root, 'lab'), 'check', '1.1']).done;

  expect(result).toEqual(tooOld);
  expect(result.stderr).toContain('this is v12.');
});

fullTest('on Node 24, the core lab passes, and a failure and an endless loop get their verdicts', async () => {
  const node = await otherNode(24);
  const workspace = join(tempFolder(), 'workspace');
  cpSync(join(root, 'solution/core'), workspace, { recursive: true });
  const app = join(workspace, 'src/app.ts');
  const code = read(app);
  async function check(name) {
    const args = [join(root, 'lab'), 'check', name, '--json', '--workspace', workspace];
    const { stdout, ...rest } = await start(node, args).done;
    return { ...rest, stdout, statuses: JSON.parse(stdout).tasks.map(({ status }) => status) };
  }

  write(app, `${code}\nif (!process.version.startsWith('v24.')) throw new Error(process.version);\n`);
  const allPassed = course.tasks.filter(({ step }) => step <= 6).map(() => 'passed');
  expect(await check('6')).toMatchObject({
    code: 0,
    statuses: allPassed,
    stderr: expect.not.stringMatching(/warning/i),
  });

  write(app, code.replace('/health', '/wealth'));
  expect(await check('1.1')).toMatchObject({ code: 1, statuses: ['failed'], stdout: expect.stringMatching(/got 404/) });

  write(app, code.replace("res.json({ status: 'ok' });", 'while (true) {}'));
  const looped = await check('1.1');
  expect(looped).toMatchObject({ code: 1, statuses: ['error'] });
  expect(looped.stdout).toMatch(/endless loop.*src\/app\.ts:\d+/);
});
