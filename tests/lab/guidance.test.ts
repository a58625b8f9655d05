import { existsSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fingerprint } from '../../scripts/workspace/fingerprint.ts';
import { withVerdict } from '../../scripts/workspace/progress.ts';
import { newWorkspace, open, run, statusOf } from './support/commands.ts';
import { check, course, read, task, tempFolder, workspaceAfter, write } from './support/lab.ts';

const firstStatus = async (workspace) => (await statusOf(workspace)).tasks[0].status;

test('task shows the current task, a named one or a step, and no hint', async () => {
  const workspace = newWorkspace();

  const { stdout } = await run(workspace, 'task');

  expect(stdout).toMatch(/^Task 1\.1 .*\nEdit {2}workspace.src.app\.ts/);
  expect(stdout).not.toMatch(/```|<details>|Hint 1/);
  expect((await run(workspace, 'task TestStep2Task2')).stdout).toMatch(/^Task 2\.2 {2}Get one course/);
  expect((await run(workspace, 'task 3')).stdout).toMatch(/^Step 3 /);
});

test('hints come one at a time, are remembered for each task, and lead to the diff', async () => {
  const workspace = newWorkspace();
  const hint = async (words) => {
    const { stdout } = await run(workspace, words);
    return [stdout.match(/(?<=^Hint )\d/gm).join(), stdout.includes('diff 1.1')];
  };

  expect(await hint('hint')).toEqual(['1', false]);
  expect(await hint('hint 2.2')).toEqual(['1', false]);
  expect(await hint('hint 1.1')).toEqual(['2', false]);
  expect(await hint('hint')).toEqual(['3', true]);
  expect(await hint('hint')).toEqual(['1,2,3', true]);
});

test.each(['task', 'hint', 'diff', 'goto'])('%s names the nearest task, and makes no workspace', async (command) => {
  const workspace = join(tempFolder(), 'new');

  expect(await run(workspace, `${command} 2.9`)).toMatchObject({ code: 2, stderr: expect.stringContaining('2.3?') });
  expect(existsSync(workspace)).toBe(false);
});

test('status shows a pass only for the very code that passed', async () => {
  const workspace = workspaceAfter('1.1');
  const app = read(workspace, 'src/app.ts');
  await check('1.1', { workspace });
  await run(workspace, 'hint');

  const json = await statusOf(workspace);
  expect(json).toMatchObject({ version: 1, current: '2.1' });
  expect(json.parts[0]).toEqual({
    title: 'Core lab',
    steps: [1, 2, 3, 4, 5, 6],
    done: 1,
    total: course.tasks.filter(({ step }) => step < 6).length,
  });
  expect(json.tasks).toHaveLength(course.tasks.length);
  expect(json.tasks.slice(0, 2)).toEqual([
    { id: '1.1', title: task('1.1').title, status: 'passed', hintsShown: 0 },
    { id: '2.1', title: task('2.1').title, status: 'todo', hintsShown: 1 },
  ]);

  for (const path of ['notes.md', 'data/catalog.db', 'src/.app.ts.swp']) write(join(workspace, path), 'no code');
  expect(await firstStatus(workspace)).toBe('passed');

  write(join(workspace, 'src/app.ts'), app.replace('health', 'wealth'));
  expect((await run(workspace, 'status')).said).toMatch(/~ 1\.1.*passed before your latest change.*Recheck/);
  write(join(workspace, 'src/app.ts'), app);
  expect(await firstStatus(workspace)).toBe('passed');

  renameSync(join(workspace, 'src/app.ts'), join(workspace, 'src/app2.ts'));
  expect(await firstStatus(workspace)).toBe('stale');
  await check('1.1', { workspace });
  expect([await firstStatus(workspace), (await statusOf(workspace)).current]).toEqual(['broken', '2.1']);
});

test('status does not vouch for code behind a link, which can change unseen', async () => {
  const [workspace, outside] = [workspaceAfter('1.1'), join(tempFolder(), 'http')];
  renameSync(join(workspace, 'src/http'), outside);
  symlinkSync(outside, join(workspace, 'src/http'), 'junction');
  const last = { status: 'passed', code: fingerprint(workspace) } as const;
  open(workspace).update((progress) => withVerdict(progress, '1.1', last));

  write(join(outside, 'api.ts'), 'broken');

  expect(await firstStatus(workspace)).toBe('stale');
});

test("diff shows the task's files, and with --all the others too", async () => {
  const workspace = workspaceAfter('2.2', [
    { file: 'src/courses/routes.ts', find: 'No course has', replace: 'None has' },
  ]);
  write(join(workspace, 'src/empty.ts'), '');
  write(join(workspace, 'src/server.ts'), Buffer.from([1, 2, 0, 3]));
  rmSync(join(workspace, '.gitignore'));

  const { stdout } = await run(workspace, 'diff 2.2');
  const all = await run(workspace, 'diff 2.2 --all');

  expect(stdout.match(/^workspace\S+/gm)).toEqual([join('workspace/src/courses/routes.ts')]);
  expect(stdout).toMatch(/^ +\d+ - .*None has.*\n +\+ .*No course has/m);
  expect(all.said).toMatch(/\.gitignore you do not have this file/);
  expect(all.said).toMatch(/empty\.ts only you have this file/);
  expect(all.said).toMatch(/server\.ts Yours is not a text file/);
});
