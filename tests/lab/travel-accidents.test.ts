import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { readTree } from '../../scripts/files/tree.ts';
import { Backups } from '../../scripts/workspace/backups.ts';
import { MOST_BYTES, MOST_FILES } from '../../scripts/workspace/snapshot.ts';
import { contentOf, newWorkspace, open, run, statusOf } from './support/commands.ts';
import { isWindows, lab, read, root, series, start, task, tempFolder, workspaceAfter, write } from './support/lab.ts';

/** Root gives up its right to ignore permissions, but stays root: another user may not be able to read this clone. */
function nodeBoundByPermissions() {
  if (process.getuid() !== 0) return [process.execPath];
  const args = ['--bounding-set=-dac_override,-dac_read_search', '--inh-caps=-all', process.execPath];
  return spawnSync('setpriv', [...args, '--version']).status === 0 ? ['setpriv', ...args] : undefined;
}

const refusal = (words) => ({ code: 2, said: expect.stringMatching(words) });

describe('a workspace in an odd shape', () => {
  test('a folder for a file, a file for a folder, and names that differ in case all go and come back', async () => {
    const workspace = newWorkspace();
    rmSync(join(workspace, 'src/server.ts'));
    write(join(workspace, 'src/server.ts/index.ts'), 'inside');
    mkdirSync(join(workspace, 'src/server.ts/empty/deeper'), { recursive: true });
    rmSync(join(workspace, 'tests'), { recursive: true });
    write(join(workspace, 'tests'), 'a file');
    renameSync(join(workspace, 'src/app.ts'), join(workspace, 'src/App.ts'));
    renameSync(join(workspace, 'src/http'), join(workspace, 'src/HTTP'));
    chmodSync(join(workspace, 'package.json'), 0o444);
    const mine = contentOf(workspace);

    await run(workspace, 'goto 2.2 --yes');
    expect(readTree(workspace)).toEqual(series.before(task('2.2')));
    chmodSync(join(workspace, 'package.json'), 0o644);
    await run(workspace, 'undo --yes');

    expect(contentOf(workspace)).toEqual(mine);
  });

  test.each(['.env', 'deep/.git/HEAD', 'node_modules/a.js'])(
    'a folder that holds %s where a file belongs is refused before anything changes',
    async (path) => {
      const workspace = newWorkspace();
      rmSync(join(workspace, 'src/server.ts'));
      write(join(workspace, 'src/server.ts', path), 'secret');
      write(join(workspace, 'notes.md'), 'mine');
      const mine = contentOf(workspace);

      expect(await run(workspace, 'goto 4.1 --yes')).toMatchObject(refusal(/has to become a file.*Move that away/));
      expect(contentOf(workspace)).toEqual(mine);
      expect((await run(workspace, 'status')).stderr).toBe('');
    },
  );

  test.skipIf(isWindows)('a read-only folder and an unreadable one are refused by name', async ({ skip }) => {
    const [program, ...first] =
      nodeBoundByPermissions() ?? skip('permissions do not bind root, and setpriv cannot help here');
    const workspace = newWorkspace();
    write(join(workspace, 'data/pg/file'), 'owned by a container');
    await run(workspace, 'status');
    const withMode = async (path, mode, ...words) => {
      chmodSync(join(workspace, path), mode);
      const args = [...first, join(root, 'lab'), ...words, '--workspace', workspace];
      const result = await start(program, args, { cwd: workspace }).done;
      chmodSync(join(workspace, path), 0o755);
      return result;
    };
    const mine = contentOf(workspace);

    expect((await withMode('src/courses', 0o555, 'goto', '4.1', '-y')).stderr).toMatch(/courses is read-only/);
    expect((await withMode('data/pg', 0, 'goto', '4.1', '-y')).stderr).toMatch(/cannot read .*pg to back it up/);
    expect(await withMode('data/pg', 0, 'status')).toMatchObject({ code: 0, stderr: '' });
    expect(contentOf(workspace)).toEqual(mine);
  });

  test('past a size limit nothing is replaced, the culprit is named, and other commands go on', async () => {
    const workspace = workspaceAfter('1.1');
    write(join(workspace, 'data/catalog.db'), '');
    truncateSync(join(workspace, 'data/catalog.db'), MOST_BYTES - 100);

    expect(await run(workspace, 'goto 4.1 --yes')).toMatchObject(refusal(/100 MB, and data takes most of it/));
    expect(await run(workspace, 'reset --yes')).toMatchObject(refusal(/no copy of your files.*goto 1\.1/));
    expect((await run(workspace, 'hint')).code).toBe(0);

    rmSync(join(workspace, 'data'), { recursive: true });
    for (let index = 0; index < MOST_FILES; index++) write(join(workspace, `logs/${index}`), '');
    expect(await run(workspace, 'goto 4.1 --yes')).toMatchObject(refusal(/5000 files, and logs takes most of it/));
    expect(read(workspace, 'src/app.ts')).toBe(series.after(task('1.1')).get('src/app.ts'));
  });

  test('a save that lands during the backup is not lost', async () => {
    const workspace = newWorkspace();
    const { add } = Backups.prototype;
    const spy = vi.spyOn(Backups.prototype, 'add').mockImplementation(function (...args) {
      write(join(workspace, 'src/app.ts'), 'saved just now');
      return add.apply(this, args);
    });
    onTestFinished(() => spy.mockRestore());

    expect(await run(workspace, 'goto 4.1 --yes')).toMatchObject(refusal(/src\/app\.ts changed while/));
    expect(read(workspace, 'src/app.ts')).toBe('saved just now');
  });
});

describe('commands that are cut off, or meet', () => {
  const killedAt = (count, words, workspace) => {
    const args = [
      '--require',
      join(import.meta.dirname, 'support/kill-at.cjs'),
      join(root, 'lab'),
      ...words.split(' '),
    ];
    const env = { KILL_IN: workspace, KILL_AT: String(count) };
    return start(process.execPath, [...args, '--workspace', workspace], { env }).done;
  };

  test.each(['goto 4.1 --yes', 'reset --yes'])('%s, killed at any point, loses nothing', async (words) => {
    const model = newWorkspace();
    for (const path of ['src/app.ts', 'src/courses/routes.ts', 'src/server.ts', 'notes/a.md', 'data/b.db']) {
      write(join(model, path), `my ${path}`);
    }
    const mine = contentOf(model);
    const copy = () => {
      const folder = join(tempFolder(), 'workspace');
      cpSync(model, folder, { recursive: true, verbatimSymlinks: true });
      return folder;
    };
    const whole = copy();
    const total = Number((await killedAt(0, words, whole)).stderr.match(/changes: (\d+)/)[1]);
    const [finished, halfway] = [contentOf(whole), []];

    for (let count = 2; count <= total; count += count < 22 || count > 50 ? 15 : 3) {
      const workspace = copy();
      expect((await killedAt(count, words, workspace)).code).not.toBe(0);
      const left = JSON.stringify(contentOf(workspace));
      const isHalfway = left !== JSON.stringify(mine) && left !== JSON.stringify(finished);
      if (isHalfway) {
        halfway.push(count);
        expect((await run(workspace, 'status')).said).toMatch(/was cut off.*undo 2/);
      }

      if (!isHalfway || halfway.length % 2 === 0) {
        await run(workspace, words);
        expect(contentOf(workspace)).toEqual(finished);
      }
      await run(workspace, isHalfway ? 'undo --yes' : 'undo 2 --yes');
      expect(contentOf(workspace), `killed at change ${count}`).toEqual(mine);
      expect((await run(workspace, 'status')).stderr).toBe('');
    }
    expect(halfway.length).toBeGreaterThan(1);
  });

  test('a first command that is killed while it makes the workspace is finished by the next', async () => {
    const workspace = join(tempFolder(), 'workspace');
    await killedAt(10, 'status', workspace);
    expect(readTree(workspace).size).toBeLessThan(series.starter.size);

    await run(workspace, 'status');

    expect(readTree(workspace)).toEqual(series.starter);
  });

  test('commands at once take turns: each has a whole backup, and each undo takes back one', async () => {
    const workspace = newWorkspace();
    write(join(workspace, 'notes.md'), 'mine');
    const mine = contentOf(workspace);
    const atOnce = (...commands) => Promise.all(commands.map((words) => lab(words.split(' '), { workspace })));

    expect(await atOnce('goto 2.2 -y', 'goto 5.1 -y')).toMatchObject(Array(2).fill({ code: 0, stderr: '' }));
    const { current } = await statusOf(workspace);
    expect(readTree(workspace)).toEqual(series.before(task(current)));
    expect(readTree(join(workspace, '.lab/backups/0004/files'))).toEqual(
      series.before(task(current === '2.2' ? '5.1' : '2.2')),
    );

    expect(await atOnce('undo -y', 'undo -y')).toMatchObject([{ code: 0 }, { code: 0 }]);
    expect(contentOf(workspace)).toEqual(mine);
  });
});

describe("the lab's own files", () => {
  test('damaged progress is set aside and rebuilt by the checks, and reset still works', async () => {
    const workspace = newWorkspace();
    await run(workspace, 'goto 2.1 --yes');
    const atStart = contentOf(workspace);
    write(join(workspace, 'notes.md'), 'mine');
    write(join(workspace, '.lab/progress.json'), '{"version": 1, "tas');

    const { stdout, stderr } = await lab(['status', '--json'], { workspace });

    expect(JSON.parse(stdout).current).toBe('2.1');
    const kept = readdirSync(join(workspace, '.lab')).find((name) => name.startsWith('progress.damaged'));
    expect(stderr).toContain(kept);
    expect(read(workspace, '.lab', kept)).toBe('{"version": 1, "tas');
    await run(workspace, 'reset --yes');
    expect(contentOf(workspace)).toEqual(atStart);
  });

  test('progress from a newer lab is refused, and left as it is', async () => {
    const workspace = newWorkspace();
    write(join(workspace, '.lab/progress.json'), '{"version": 2}');

    for (const words of ['status', 'goto 2.1 --yes']) {
      expect(await run(workspace, words)).toMatchObject(refusal(/newer version of the lab\. Update/));
    }
    expect(read(workspace, '.lab/progress.json')).toBe('{"version": 2}');
  });

  test('a backup is restored although its description and the history are damaged', async () => {
    const workspace = newWorkspace();
    write(join(workspace, 'notes.md'), 'mine');
    await run(workspace, 'goto 2.1 --yes');
    for (const file of ['0002/backup.json', 'history.json']) write(join(workspace, '.lab/backups', file), '[');

    expect((await run(workspace, 'undo --yes')).said).toContain('its description is damaged');
    expect(read(workspace, 'notes.md')).toBe('mine');
  });

  test('after backups were deleted by hand, reset and undo do not take a later one for them', async () => {
    const workspace = newWorkspace();
    rmSync(join(workspace, '.lab/backups/0001'), { recursive: true });
    await run(workspace, 'goto 2.1 --yes');
    await run(workspace, 'undo --yes');
    expect(await run(workspace, 'reset --yes')).toMatchObject(refusal(/no copy of your files/));

    for (const { id } of open(workspace).backups.list())
      rmSync(join(workspace, `.lab/backups/000${id}`), { recursive: true });
    write(join(workspace, 'notes.md'), 'mine');
    await run(workspace, 'goto 2.1 --yes');
    await run(workspace, 'undo --yes');
    expect(existsSync(join(workspace, 'notes.md'))).toBe(true);
  });
});
