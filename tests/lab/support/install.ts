import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, test } from 'vitest';
import { read, root, shellEnvironment, start, tempFolder, write } from './lab.ts';

export const isFull = Boolean(process.env.LAB_FULL_TESTS);

const SKIPPED = 'set LAB_FULL_TESTS=1 to run it';

/** For a file or a suite whose tests are all slow. */
export function onlyInFullRun() {
  beforeEach(({ skip }) => skip(!isFull, SKIPPED));
}

/** A test that is slow, or needs the npm registry. */
export function fullTest(name, body) {
  test(name, { timeout: 900_000 }, ({ skip }) => (isFull ? body() : skip(SKIPPED)));
}

/** The environment in which every Node process loads a file first. */
export const preloading = (file) => ({ NODE_OPTIONS: `--require ${JSON.stringify(file)}` });

/** Types a line into a shell. That is also the only way to start npm on Windows. */
export const shell = (line, cwd, env = {}) => start(line, [], { cwd, env, shell: true }).done;

export async function npm(words, cwd) {
  const { code, stdout, stderr } = await shell(`npm ${words} --no-audit --no-fund --prefer-offline`, cwd);
  if (code !== 0) throw new Error(`npm ${words} exited with ${code}: ${stderr}`);
  return stdout;
}

export function git(cwd, ...args) {
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'];
  const flags = settings.flatMap((setting) => ['-c', setting]);
  return execFileSync('git', [...flags, ...args], { cwd, env: shellEnvironment(), encoding: 'utf8', stdio: 'pipe' });
}

/** A git repository of the lab's files as they are now, committed or not. */
export function repositoryOfLab() {
  const folder = join(tempFolder(), 'repository');
  const files = git(root, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((name) => name && name !== 'node_modules' && existsSync(join(root, name)))) {
    cpSync(join(root, file), join(folder, file));
  }
  git(folder, 'init');
  git(folder, 'add', '--all');
  git(folder, 'commit', '--message', 'The lab');
  return folder;
}

/** An environment with no network, and the hosts that something has tried to reach in it. */
export function offline() {
  const log = join(tempFolder(), 'network.log');
  write(log, '');
  return {
    env: {
      ...preloading(join(import.meta.dirname, 'offline.cjs')),
      LAB_NETWORK_LOG: log,
      npm_config_offline: 'true',
      npm_config_update_notifier: 'false',
    },
    attempts: () => read(log).split('\n').filter(Boolean),
  };
}

/** The program of another major version of Node. */
export async function otherNode(major) {
  const folder = tempFolder();
  // The package fetches its program in an install script.
  write(join(folder, 'package.json'), JSON.stringify({ private: true, allowScripts: { node: true } }));
  await npm(`install node@${major}`, folder);
  const home = join(folder, 'node_modules/node');
  return join(home, JSON.parse(read(home, 'package.json')).bin.node);
}
