import { existsSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pathsOf } from '../../scripts/course/course.ts';
import { diffTrees } from '../../scripts/course/series.ts';
import { withTask } from '../../scripts/workspace/progress.ts';
import { Workspace } from '../../scripts/workspace/workspace.ts';
import { course, plainVitest, read, root, tempFolder, workspaceAfter, write } from './support/lab.ts';

/** Four tasks: the second and third supply files, and the solution of the fourth deletes one of them. */
function setUp() {
  const home = tempFolder();
  symlinkSync(join(root, 'node_modules'), join(home, 'node_modules'), 'junction');
  const tasks = course.tasks.slice(0, 4);
  const supplies = { 'src/db/pool.ts': 1, 'src/old.ts': 1, 'src/db/store.ts': 2 };
  for (const [path, index] of Object.entries(supplies)) write(join(home, pathsOf(tasks[index]).supplied, path), path);
  write(join(home, pathsOf(tasks[3]).diff), diffTrees(new Map([['src/old.ts', 'src/old.ts']]), new Map()));

  const [folder, notices] = [workspaceAfter(undefined), []];
  const workspace = Workspace.open({ ...course, root: home, tasks }, folder, (notice) => notices.push(notice));
  const skip = (...skipped) => {
    for (const { id } of skipped) workspace.update((progress) => withTask(progress, id, { done: 'skipped' }));
    workspace.beginCurrentTask();
  };
  const present = () => Object.keys(supplies).filter((path) => existsSync(join(folder, path)));
  return { folder, workspace, tasks, notices, skip, present };
}

test('a task ahead gets the files of the tasks before it, after a backup, and nothing is overwritten', () => {
  const { folder, workspace, tasks, notices, present } = setUp();
  workspace.beginCurrentTask();
  expect(present()).toEqual([]);
  write(join(folder, 'src/old.ts'), 'mine');

  workspace.supply(tasks[2]);
  workspace.supply(tasks[2]);

  expect(notices).toMatchObject([{ kind: 'supplied', files: ['src/db/pool.ts', 'src/db/store.ts'] }]);
  expect([read(folder, 'src/old.ts'), read(folder, 'src/db/pool.ts')]).toEqual(['mine', 'src/db/pool.ts']);
  expect(workspace.backups.list().map(({ manifest }) => manifest.kind)).toEqual(['start', 'supply']);
});

test('plain Vitest adds no file, and names the command that does', async () => {
  const workspace = workspaceAfter('7.1');

  const { code, stdout, stderr } = await plainVitest('7.2', workspace);

  expect(code).toBe(1);
  expect(stdout + stderr).toMatch(
    /does not have yet, such as src\/http\/allowed-methods\.ts\. `\S+ check 7\.2 --workspace \S+` adds them/,
  );
  expect(existsSync(join(workspace, 'src/http/allowed-methods.ts'))).toBe(false);
});

test('skipped tasks supply their files, and one that a solution has deleted stays away', () => {
  const { folder, workspace, tasks, skip, present } = setUp();

  skip(tasks[0], tasks[1]);
  expect(present()).toEqual(['src/db/pool.ts', 'src/old.ts', 'src/db/store.ts']);

  rmSync(join(folder, 'src/old.ts'));
  skip(tasks[2]);
  workspace.supply(tasks[1]);
  expect(present()).toEqual(['src/db/pool.ts', 'src/db/store.ts']);
});

test.each(['link', 'file'])('a %s where a supplied folder belongs is named, and stops no command', (kind) => {
  const { folder, tasks, notices, skip, present } = setUp();
  const outside = tempFolder();
  if (kind === 'link') symlinkSync(outside, join(folder, 'src/db'), 'junction');
  else write(join(folder, 'src/db'), 'mine');

  skip(tasks[0]);

  expect(notices).toMatchObject([{ kind: 'not-supplied', reason: expect.stringContaining(`is a ${kind}`) }]);
  expect([present(), readdirSync(outside)]).toEqual([[], []]);
});
