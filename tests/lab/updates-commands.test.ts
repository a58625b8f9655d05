// Updates as the learner meets them: through the real commands of a lab whose files have changed.
import { cpSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTree } from '../../scripts/files/tree.ts';
import { freePort } from '../../scripts/system/ports.ts';
import { contentOf } from './support/commands.ts';
import { preloading } from './support/install.ts';
import { copyOfLab, lab, read, start, startLab, tempFolder, unwrapped } from './support/lab.ts';
import { append, changeableLab, edit, prepend } from './support/pulls.ts';
import { request } from './support/workshop.ts';

const API = 'src/http/api.ts';
const DOCS = 'src/http/docs.ts';
const RESULTS = 'src/http/results.ts';

function setUp(id = '2.1') {
  const home = copyOfLab();
  const changing = changeableLab(home);
  const workspace = changing.workspaceAt(id, { byRelease: true });
  const run = (words, env = {}) => lab(words.split(' '), { home, workspace, cwd: workspace, env });
  return { home, changing, workspace, run };
}

test('an update is told on standard error, and what is left alone can be found, seen, merged and dismissed', async () => {
  const { changing, workspace, run } = setUp();
  edit(workspace, DOCS, prepend('// mine'));
  edit(workspace, RESULTS, prepend('// mine'));
  changing.mend(API, append('// mend'));
  changing.mend(DOCS, append('// mend of docs'));
  changing.mend(RESULTS, prepend('// mend of results'));

  const first = await run('status --json');
  expect(JSON.parse(first.stdout).current).toBe('2.1');
  expect(unwrapped(first.stderr)).toMatch(
    /up to date.*api\.ts\. .* backup 4\. .*edited.*docs\.ts, .*results\.ts.* updates/,
  );
  expect(await run('status')).toMatchObject({ stderr: '', stdout: expect.stringMatching(/updates +\(2 files left/) });
  expect(unwrapped((await run('doctor')).stdout)).toMatch(/! Workspace .*docs\.ts, .*results\.ts.* updates/);
  expect((await run('undo --list')).stdout).toMatch(/4 .* before the lab updated its files/);
  expect((await run('updates')).stdout).toMatch(/\+ \/\/ mend of docs[\s\S]*\+ \/\/ mend of results/);
  expect(await run(`updates ${API}`)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('No change is waiting'),
  });

  expect(unwrapped((await run('updates --merge')).stdout)).toMatch(
    /^\S*results\.ts .* Make this change in your editor/,
  );
  expect(read(workspace, DOCS)).toBe(`// mine\n${changing.text(DOCS)}`);
  await run(`updates --dismiss ${RESULTS}`);
  expect((await run('status')).stdout).not.toContain('left alone');
  expect(read(workspace, RESULTS)).not.toContain('mend');
});

test('grading, plain Vitest and checks of the references change no file', async () => {
  const { home, changing, workspace, run } = setUp();
  changing.mend(API, append('// mend'));
  const everything = () => [
    contentOf(workspace),
    contentOf(join(workspace, '.lab')),
    contentOf(join(home, 'solution/core')),
  ];
  const before = everything();

  const vitest = [join(home, 'node_modules/vitest/vitest.mjs'), 'run', 'tests/step-01/task-1.test.ts'];
  const results = [
    await lab(['grade', workspace, '--steps', '1', '--out', join(tempFolder(), 'grades')], { home }),
    await run('check --solution'),
    await lab(['check', '1.1'], { home, workspace: join(home, 'solution/core') }),
    await start(process.execPath, vitest, { cwd: home, env: { LAB_WORKSPACE: workspace } }).done,
  ];

  expect(results.map(({ code }) => code)).toEqual([0, 0, 0, 0]);
  expect(everything()).toEqual(before);
  expect(existsSync(join(home, 'solution/core/.lab'))).toBe(false);
});

test('commands that start at once make one update', async () => {
  const { changing, workspace, run } = setUp();
  changing.mend(API, append('// mend'));

  const results = await Promise.all([run('status'), run('task'), run('hint')]);

  expect(results.map(({ code }) => code)).toEqual([0, 0, 0]);
  expect(results.filter(({ stderr }) => stderr.includes('up to date'))).toHaveLength(1);
  expect(changing.open(workspace).backups.list()).toHaveLength(4);
});

test('the next command finishes an update that was killed at any point', async () => {
  const { changing, workspace, run } = setUp('7.5');
  changing.add('src/a.ts', 'export const a = 1;\n');
  changing.mend(API, prepend("import { a } from '../a.ts';"));
  changing.mend(RESULTS, prepend('// mend'));
  const saved = join(tempFolder(), 'saved');
  cpSync(workspace, saved, { recursive: true, verbatimSymlinks: true });
  const killing = (at) => ({
    ...preloading(join(import.meta.dirname, 'support/kill-at.cjs')),
    KILL_IN: workspace,
    KILL_AT: String(at),
  });
  const changes = Number(/changes: (\d+)/.exec((await run('status', killing(0))).stderr)[1]);
  const wanted = readTree(workspace);
  expect(wanted.get(RESULTS)).toBe(`// mend\n${read(saved, RESULTS)}`);

  // Most of the early changes are the files of the backup, and one of them stands for all.
  for (const at of [2, 3, 10, ...Array.from({ length: 14 }, (_each, index) => changes - index)]) {
    rmSync(workspace, { recursive: true });
    cpSync(saved, workspace, { recursive: true, verbatimSymlinks: true });
    expect((await run('status', killing(at))).code).not.toBe(0);
    expect(changing.run(workspace).filter(({ kind, waiting }) => kind !== 'updated' || waiting[0])).toEqual([]);
    expect(readTree(workspace), `killed at ${at} of ${changes}`).toEqual(wanted);
  }
});

test('the page tells of an update at its start, and of a pull while it runs', async () => {
  const { home, changing, workspace } = setUp();
  changing.mend(API, append('// mend'));
  const ports = [await freePort(), await freePort()].map(String);
  const { seen } = startLab(['web', '--port', ports[0], '--service-port', ports[1]], { home, workspace });
  await expect.poll(() => seen.stdout).toContain('Ctrl+C');
  const page = async () => (await request('GET', `http://127.0.0.1:${ports[0]}/tasks/2.1`)).text;
  expect(await page()).toMatch(/Brought up to date[^<]*api\.ts/);

  changing.mend(DOCS, append('// mend'));
  edit(workspace, 'src/app.ts', append('// a save'));

  await expect.poll(page).toMatch(/Brought up to date[^<]*docs\.ts/);
  expect(read(workspace, DOCS)).toBe(changing.text(DOCS));
});
