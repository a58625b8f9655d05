import { chmodSync, existsSync, mkdirSync, readdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readTree } from '../../scripts/files/tree.ts';
import { contentOf, newWorkspace, run, statusOf } from './support/commands.ts';
import {
  course,
  isWindows,
  read,
  root,
  series,
  task,
  tempFolder,
  unwrapped,
  workspaceAfter,
  write,
} from './support/lab.ts';

describe('goto, reset and undo', () => {
  test('goto joins at a task, and undo brings back every byte, mode, empty folder and the progress', async () => {
    const workspace = newWorkspace();
    write(join(workspace, 'src/app.ts'), '\uFEFF// mine\r\n');
    write(join(workspace, 'my notes/é.md'), 'notes');
    write(join(workspace, 'data/catalog.db'), Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)));
    write(join(workspace, 'data/catalog.db-wal'), '');
    mkdirSync(join(workspace, 'data/pg/empty'), { recursive: true });
    chmodSync(join(workspace, 'src/app.ts'), 0o444);
    chmodSync(join(workspace, 'my notes/é.md'), 0o777);
    const mine = contentOf(workspace);

    const { said } = await run(workspace, 'goto 3.2 --yes');

    expect(said).toContain('Moved to that backup: data/catalog.db, data/catalog.db-wal, my notes/é.md.');
    expect(readTree(workspace)).toEqual(series.before(task('3.2')));
    expect(existsSync(join(workspace, 'data'))).toBe(false);
    expect((await statusOf(workspace)).current).toBe('3.2');

    await run(workspace, 'undo --yes');

    expect(contentOf(workspace)).toEqual(mine);
    expect((await statusOf(workspace)).current).toBe('1.1');
  });

  test('going back to a task names the backup that has the files which it began with', async () => {
    const workspace = workspaceAfter(undefined);
    write(join(workspace, 'src/mine.ts'), 'mine');
    await run(workspace, 'hint');
    const mine = contentOf(workspace);
    await run(workspace, 'goto 3.2 --yes');

    const { said } = await run(workspace, 'goto 1.1 --yes');
    await run(workspace, `undo ${/last time:\s.* undo (\d+)/.exec(said)[1]} --yes`);

    expect(contentOf(workspace)).toEqual(mine);
  });

  test('reset says which later tasks it would take back', async () => {
    const workspace = newWorkspace();
    await run(workspace, 'hint');
    const file = join(workspace, '.lab/progress.json');
    const progress = JSON.parse(read(file));
    write(file, JSON.stringify({ ...progress, tasks: { ...progress.tasks, 2.1: { done: 'passed' } } }));

    expect(unwrapped((await run(workspace, 'reset')).said)).toContain('That also takes back your work on 2.1.');
  });

  test("reset gives back the learner's own earlier code, twice over, and each undo goes one further back", async () => {
    const workspace = join(tempFolder(), 'clone');
    for (const [path, text] of series.starter) write(join(workspace, path), `${text}\n`);
    await run(workspace, 'hint');
    const start = contentOf(workspace);
    const messes = [];
    for (const name of ['first', 'second']) {
      write(join(workspace, `src/${name}.ts`), name);
      rmSync(join(workspace, 'src/server.ts'));
      messes.push(contentOf(workspace));
      await run(workspace, 'hint');
      await run(workspace, 'reset --yes');
      expect(contentOf(workspace)).toEqual(start);
    }

    for (const mess of messes.reverse()) {
      await run(workspace, 'undo --yes');
      expect(contentOf(workspace)).toEqual(mess);
    }
    expect((await statusOf(workspace)).tasks[0].hintsShown).toBe(3);
    expect(await run(workspace, 'undo --yes')).toMatchObject({
      code: 2,
      said: expect.stringContaining('There is no goto or reset to take back'),
    });
  });

  test('no backup ever changes, all are listed, and any can be restored', async () => {
    const workspace = newWorkspace();
    const states = new Map();
    for (const [index, words] of ['goto 2.2', 'goto 2.2', 'reset', 'undo'].entries()) {
      write(join(workspace, 'notes.md'), `note ${index}`);
      const content = contentOf(workspace);
      states.set((await run(workspace, `${words} --yes`)).said.match(/before is backup (\d+)/)[1], content);
    }
    const stored = contentOf(join(workspace, '.lab/backups'));
    delete stored['history.json'];

    const { stdout } = await run(workspace, 'undo --list');

    expect(
      stdout
        .replace(/\d{4}-\d\d-\d\d \d\d:\d\d, /g, '')
        .split('\n\n')[0]
        .split('\n'),
    ).toEqual([
      '   1  when task 1.1 began',
      '   2  before goto 2.2',
      '   3  when task 2.2 began',
      '   4  before goto 2.2  ← undo',
      '   5  when task 2.2 began',
      '   6  before the reset of task 2.2',
      '   7  before backup 6 was restored',
    ]);
    for (const [id, content] of states) {
      await run(workspace, `undo ${id} --yes`);
      expect(contentOf(workspace)).toEqual(content);
    }
    expect(contentOf(join(workspace, '.lab/backups'))).toMatchObject(stored);
    expect((await run(workspace, 'undo 99 --yes')).said).toMatch(/There is no backup "99".*undo --list/);
  });

  test('goto takes a step, and a recap stands for the finished steps before it', async () => {
    const workspace = newWorkspace();

    await run(workspace, 'goto 6 --yes');
    expect((await statusOf(workspace)).current).toBe(course.tasks.find(({ step }) => step > 6)?.id ?? null);
    expect(read(workspace, 'tests/lifecycle.test.ts')).toBe(series.after(task('5.2')).get('tests/lifecycle.test.ts'));

    await run(workspace, 'goto 4 --yes');
    expect((await statusOf(workspace)).current).toBe('4.1');
  });

  test('the question is asked whenever there is work, even if it is not code, and only yes goes ahead', async () => {
    const workspace = newWorkspace();
    write(join(workspace, 'notes.md'), 'mine');
    const mine = contentOf(workspace);

    expect(await run(workspace, 'goto 2.1')).toMatchObject({ code: 2, said: expect.stringContaining('Add --yes') });
    for (const [words, typed] of [
      ['goto 2.1', 'n\n'],
      ['goto 2.1', ''],
      ['reset', '\n'],
      ['undo 1', 'no\n'],
    ]) {
      expect((await run(workspace, words, { columns: 80, typed })).said).toContain('Nothing was changed.');
    }
    expect(contentOf(workspace)).toEqual(mine);

    expect((await run(workspace, 'goto 2.1', { columns: 80, typed: 'Y\n' })).said).toContain('is now at');
    expect((await run(newWorkspace(), 'goto 2.1', { columns: 80 })).said).toMatch(/^The workspace is now at/);
  });
});

describe('what the lab leaves alone', () => {
  test('.git, .env and a real node_modules are not changed, and not copied', async () => {
    const workspace = join(tempFolder(), 'workspace');
    const own = ['.git/HEAD', '.env', '.env.local', 'node_modules/mine/index.js'];
    const nested = ['tools/.env', 'src/.git/HEAD', 'tools/node_modules/a.js'];
    for (const path of own) write(join(workspace, path), 'secret');
    await run(workspace, 'status');
    for (const path of nested) write(join(workspace, path), 'secret');
    const look = () => [...own, ...nested].map((path) => [read(workspace, path), statSync(join(workspace, path)).ino]);
    const before = look();

    for (const words of ['goto 4.1', 'reset', 'undo', 'undo']) {
      expect((await run(workspace, `${words} --yes`)).code).toBe(0);
      expect(look()).toEqual(before);
    }
    expect(
      Object.values(contentOf(join(workspace, '.lab'))).filter((text) => /^\d+ secret$/.test(String(text))),
    ).toEqual([]);
    expect(readdirSync(join(workspace, 'node_modules'))).toEqual(['mine']);
  });

  test.skipIf(isWindows)('no link is followed, and undo puts each one back', async () => {
    const [workspace, outside] = [newWorkspace(), tempFolder()];
    write(join(outside, 'routes.ts'), 'outside');
    for (const [path, target] of [
      ['src/courses', ''],
      ['src/app.ts', 'routes.ts'],
      ['src/server.ts', 'nowhere'],
    ]) {
      rmSync(join(workspace, path), { recursive: true });
      symlinkSync(join(outside, target), join(workspace, path));
    }
    const [mine, theirs] = [contentOf(workspace), contentOf(outside)];

    const { said } = await run(workspace, 'diff 2.3');
    expect(said.match(/behind a link/g)).toHaveLength(2);
    await run(workspace, 'goto 4.1 --yes');
    expect(readTree(workspace)).toEqual(series.before(task('4.1')));
    await run(workspace, 'undo --yes');

    expect([contentOf(workspace), contentOf(outside)]).toEqual([mine, theirs]);
    expect(JSON.stringify(contentOf(join(workspace, '.lab')))).not.toMatch(/"\d+ outside"/);
  });

  test("a foreign folder and the lab's own solutions are refused", async () => {
    const folder = join(tempFolder(), 'thesis');
    write(join(folder, 'src/app.ts'), 'not from the lab');

    for (const words of ['goto 2.1 --yes', 'reset --yes', 'undo --yes', 'status', 'hint', 'diff', 'task']) {
      expect(await run(folder, words)).toMatchObject({
        code: 2,
        said: expect.stringContaining('neither empty nor a workspace'),
      });
    }
    expect(readdirSync(folder, { recursive: true })).toEqual(['src', join('src', 'app.ts')]);
    expect((await run(join(root, 'solution/core'), 'undo --list')).said).toContain("one of the lab's own solutions");
  });
});
