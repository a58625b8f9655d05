// Runs the CLI inside the test's own process, and looks at folders without the lab's help.
import { lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import { runProgram } from '../../../scripts/cli/program.ts';
import { ensureBuilt } from '../../../scripts/launch/build.cjs';
import { LabError } from '../../../scripts/system/errors.ts';
import { Workspace } from '../../../scripts/workspace/workspace.ts';
import { course, root, shellEnvironment, tempFolder, unwrapped } from './lab.ts';

const build = dirname(await ensureBuilt());

/** With `columns` there is a terminal, and `typed` is the answer to its question. `said` is all output, unwrapped. */
export async function run(workspace, words, { env = {}, columns = undefined, typed = '' } = {}) {
  const seen = { stdout: '', stderr: '' };
  const terminal = { isTTY: columns !== undefined, columns };
  const stream = (name) => {
    const write = (chunk, _encoding, done) => {
      seen[name] += chunk;
      done();
    };
    return Object.assign(new Writable({ write }), terminal);
  };
  const cwd = dirname(workspace);
  const streams = Object.fromEntries([
    ['stdin', Object.assign(new PassThrough().end(typed), terminal)],
    ['stdout', stream('stdout')],
    ['stderr', stream('stderr')],
  ]);
  const host = { root, build, cwd, shellFolder: cwd, platform: process.platform, ...streams };

  const code = await runProgram([...words.split(' '), '--workspace', workspace], {
    ...host,
    env: shellEnvironment({ TERM: 'xterm', ...env }),
  }).catch((error) => {
    if (!(error instanceof LabError)) throw error;
    seen.stderr += error.message;
    return 2;
  });
  return { code, ...seen, said: unwrapped(seen.stderr + seen.stdout) };
}

export const open = (folder, own = course) => Workspace.open(own, folder, () => {});

/** A workspace that has just been made, with its first task begun. */
export function newWorkspace() {
  const folder = join(tempFolder(), 'workspace');
  open(folder).beginCurrentTask();
  return folder;
}

export const statusOf = async (workspace) => JSON.parse((await run(workspace, 'status --json')).stdout);

/** Every file, folder and link but the lab's own: exact bytes, modes and targets. */
export function contentOf(folder, prefix = '') {
  const names = readdirSync(join(folder, prefix)).filter((name) => prefix || !/^(\.lab|node_modules)$/.test(name));
  const content = {};
  for (const path of names.map((name) => prefix + name)) {
    const stats = lstatSync(join(folder, path));
    if (stats.isSymbolicLink()) content[path] = `link to ${readlinkSync(join(folder, path))}`;
    else if (stats.isDirectory()) Object.assign(content, { [path]: 'folder' }, contentOf(folder, `${path}/`));
    else content[path] = `${stats.mode.toString(8)} ${readFileSync(join(folder, path), 'latin1')}`;
  }
  return content;
}
