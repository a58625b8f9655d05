import { spawn } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { onTestFinished } from 'vitest';
import { applyEdits } from '../../../scripts/authoring/answers.ts';
import { readCourse } from '../../../scripts/course/read.ts';
import { selectTask } from '../../../scripts/course/select.ts';
import { Series } from '../../../scripts/course/series.ts';
import { writeTree } from '../../../scripts/files/tree.ts';
import { isRunning } from '../../../scripts/launch/lock.cjs';

export const root = join(import.meta.dirname, '..', '..', '..');
export const course = readCourse(root);
export const series = new Series(course);
export const isWindows = process.platform === 'win32';

export const task = (id) => selectTask(course, id);
export const read = (...path) => readFileSync(join(...path), 'utf8');

export function write(file, content) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
}

export function tempFolder() {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'lab-test-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** A workspace that holds the reference after a task, with some edits. */
export function workspaceAfter(id, edits = [], folder = join(tempFolder(), 'workspace')) {
  writeTree(folder, applyEdits(series.after(id && task(id)), edits, 'src/app.ts'));
  return folder;
}

/** A lab of its own, for tests that change it or use its default workspace. */
export function copyOfLab({ name = 'lab', installed = true } = {}) {
  const folder = join(tempFolder(), name);
  const own = /^(\.git|\.cache|\.authoring|node_modules|workspace|solution[\\/]after)$/;
  const wanted = /^($|lab|run-test|package|tsconfig|biome|vitest|\.npmrc|scripts|steps|solution|tests|docs|README)/;
  cpSync(root, folder, {
    recursive: true,
    filter: (path) => wanted.test(relative(root, path)) && !own.test(relative(root, path)),
  });
  if (installed) symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
  return folder;
}

/** What a learner's shell has: nothing of the Vitest or the npm that run these tests. */
export function shellEnvironment(extra = {}) {
  const isOurs = (name) =>
    /^(VITEST|TEST$|NODE_ENV|MODE|DEV|PROD|SSR|BASE_URL|npm_(?!config)|INIT_CWD|FORCE_|NO_COLOR|COLUMNS|LAB_(SEED|WORKSPACE))/.test(
      name,
    );
  return { ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOurs(name))), ...extra };
}

export function start(command, args, { cwd = tempFolder(), env = {}, shell = false } = {}) {
  const child = spawn(command, args, { cwd, env: shellEnvironment(env), shell, stdio: ['ignore', 'pipe', 'pipe'] });
  const seen = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      seen[name] += text;
    });
  }
  const done = new Promise((resolve) => child.once('close', (code) => resolve({ code, ...seen })));
  onTestFinished(async () => {
    child.kill();
    await done;
  });
  return { child, seen, done };
}

export function startLab(args, { home = root, workspace = undefined, ...options } = {}) {
  const flag = workspace ? ['--workspace', workspace] : [];
  return start(process.execPath, [join(home, 'lab'), ...args, ...flag], options);
}

export const lab = (args, options) => startLab(args, options).done;

/** The JSON of `check`, with the exit code, and the first task and its first failure at hand. */
export async function check(names, options) {
  const { code, stdout, stderr } = await lab(['check', ...names.split(' '), '--json'], options);
  if (stdout === '') throw new Error(`check printed no JSON, and exited with ${code}: ${stderr}`);
  const json = JSON.parse(stdout);
  const [first] = json.tasks;
  return { code, json, stderr, ...first, failure: first.checks.find(({ status }) => status === 'failed')?.message };
}

export function plainVitest(id, workspace, env = {}) {
  const file = `tests/step-${id.split('.')[0].padStart(2, '0')}/task-${id.split('.')[1]}.test.ts`;
  const vitest = join(root, 'node_modules/vitest/vitest.mjs');
  return start(process.execPath, [vitest, 'run', file], {
    cwd: root,
    env: { LAB_WORKSPACE: workspace, NO_COLOR: '1', ...env },
  }).done;
}

/** A process that has ended, and that nobody has waited for yet, still has its id. */
export function isAlive(pid) {
  if (process.platform !== 'linux') return isRunning(pid);
  try {
    return !/\) Z /.test(read(`/proc/${pid}/stat`));
  } catch {
    return false;
  }
}

/** Output with its line breaks undone, for matching sentences that may have been wrapped. */
export const unwrapped = (text) => text.replace(/\s+/g, ' ');
