// Another program has a file open, or the disk fails in the middle of a change.
import { cpSync, existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readTree } from '../../scripts/files/tree.ts';
import { writerOf } from '../../scripts/system/open-files.ts';
import { freePort } from '../../scripts/system/ports.ts';
import { refusing } from './support/accidents.ts';
import { contentOf, newWorkspace, run, statusOf } from './support/commands.ts';
import { shell } from './support/install.ts';
import {
  copyOfLab,
  isWindows,
  read,
  root,
  series,
  start,
  startLab,
  task,
  tempFolder,
  workspaceAfter,
  write,
} from './support/lab.ts';
import { grade } from './support/submissions.ts';

/** Another process, which has the file open until the test ends. */
async function holding(file, flags) {
  const program = 'fs.openSync(...process.argv.slice(1)); console.log("open"); setInterval(() => {}, 1000)';
  const holder = start(process.execPath, ['-e', program, file, flags]);
  await expect.poll(() => holder.seen.stdout).toContain('open');
  return holder;
}

describe('a file that is held for a moment', () => {
  test('stops no command, from the first build of the lab to an undo', async () => {
    const home = copyOfLab();
    const workspace = join(home, 'workspace');
    const held = (code, ...args) => refusing({ paths: '.', times: 2, code }, args, { home, cwd: home });

    expect(await held('EPERM', 'hint')).toMatchObject({ code: 0, stdout: expect.stringContaining('Hint 1') });
    write(join(workspace, 'notes/a.md'), 'mine');
    const mine = contentOf(workspace);
    expect((await held('EBUSY', 'goto', '2.2', '--yes')).code).toBe(0);
    expect(readTree(workspace)).toEqual(series.before(task('2.2')));
    expect((await held('EACCES', 'undo', '--yes')).code).toBe(0);

    expect(contentOf(workspace)).toEqual(mine);
    expect(readdirSync(join(workspace, '.lab/lock'))).toEqual([]);
  });

  test('is waited for everywhere, because only one file renames and removes', () => {
    const direct = /\b(rename|rm|rmdir|unlink)Sync\b|\b(rename|rm|rmdir|unlink)\b[^;]*from 'node:fs\/promises'/;
    const files = [...readTree(join(root, 'scripts'))].filter(([, text]) => direct.test(text));

    expect(files.map(([path]) => path)).toEqual(['launch/disk.cjs']);
  });
});

describe('a change that cannot be finished', () => {
  test('is put back when the database cannot be moved, and the message names the service', async () => {
    const workspace = newWorkspace();
    for (const path of ['a.md', 'data/catalog.db', 'src/app.ts']) write(join(workspace, path), 'mine');
    const mine = contentOf(workspace);

    const { code, stderr } = await refusing({ paths: 'workspace/data/' }, [
      'goto',
      '4.1',
      '-y',
      '--workspace',
      workspace,
    ]);

    expect(code).toBe(2);
    expect(stderr).toMatch(/^Nothing was changed\..*catalog\.db.*Another program has it open.*lab serve/s);
    expect(contentOf(workspace)).toEqual(mine);
    expect((await run(workspace, 'undo --yes')).said).toMatch(/^There is no goto or reset to take back/);
  });

  test('leaves the old files and progress, or the new ones, wherever the disk fails', async () => {
    const model = newWorkspace();
    for (const path of ['notes/deep/a.md', 'src/app.ts']) write(join(model, path), 'mine');
    symlinkSync(tempFolder(), join(model, 'linked'), 'junction');
    async function failingAt(at) {
      const workspace = join(tempFolder(), 'workspace');
      cpSync(model, workspace, { recursive: true, verbatimSymlinks: true });
      const refuse = { paths: '/workspace/(?!\\.lab/(lock|backups/draft/))', code: 'EIO', at };
      const { code, stderr } = await refusing(refuse, ['goto', '2.2', '--yes', '--workspace', workspace]);
      const content = contentOf(workspace);
      const { stdout, stderr: notice } = await run(workspace, 'status --json');
      return { stderr, state: { code, content, current: JSON.parse(stdout).current, notice } };
    }
    const whole = await failingAt(0);
    const untouched = { code: 2, content: contentOf(model), current: '1.1', notice: '' };

    let putBack = 0;
    for (let at = 1; at <= Number(/changes: (\d+)/.exec(whole.stderr)[1]); at++) {
      const { stderr, state } = await failingAt(at);
      expect(state, `change ${at}: ${stderr}`).toEqual(state.code === 0 ? whole.state : untouched);
      if (stderr.startsWith('Nothing was changed.')) putBack++;
    }
    expect(putBack).toBeGreaterThan(10);
  });

  test('names the backup if it cannot be put back either', async () => {
    const workspace = newWorkspace();
    write(join(workspace, 'src/app.ts'), 'mine');
    const mine = contentOf(workspace);
    // The old file can be moved aside, and then no file can be moved to its place.
    const refuse = { paths: 'workspace/src/app\\.ts$', code: 'EIO', after: 1 };

    const { code, stderr } = await refusing(refuse, ['goto', '2.1', '--yes', '--workspace', workspace]);

    expect([code, stderr]).toEqual([2, expect.stringMatching(/stopped halfway.*"lab undo 2"/)]);
    await run(workspace, 'undo 2 --yes');
    expect(contentOf(workspace)).toEqual(mine);
  });

  test('leaves the earlier marks together when a regrade finds one of them open', async () => {
    const args = [workspaceAfter('1.1'), '--steps', '1'];
    const { out } = await grade(args);
    write(join(out, 'grades.csv'), 'edited by hand');

    const { code, stderr } = await refusing({ paths: 'grades/report\\.html$' }, ['grade', ...args, '--out', out]);

    expect([code, stderr]).toEqual([2, expect.stringContaining('open in another program')]);
    expect(read(out, 'grades.csv')).toBe('edited by hand');
    expect(existsSync(join(out, 'earlier'))).toBe(false);
    expect(read(out, 'unfinished/grades.csv')).toContain('workspace');
  });
});

describe('a running service', () => {
  test('keeps its database: goto, reset and undo change nothing until it is stopped', async () => {
    const workspace = newWorkspace();
    await run(workspace, 'goto 12.1 --yes');
    const port = await freePort();
    const server = startLab(['serve', '--port', String(port)], { workspace });
    await expect.poll(async () => (await fetch(`http://127.0.0.1:${port}/health`)).status).toBe(200);
    const names = () => Object.keys(contentOf(workspace));
    const before = names();

    for (const words of ['goto 4.1', 'reset', 'undo']) {
      expect(await run(workspace, `${words} --yes`)).toMatchObject({
        code: 2,
        said: expect.stringMatching(/development\.db.*lab serve/),
      });
    }
    expect([names(), (await statusOf(workspace)).current]).toEqual([before, '12.1']);

    server.child.kill();
    await server.done;
    await expect.poll(async () => (await run(workspace, 'goto 4.1 --yes')).code).toBe(0);
  });

  test.skipIf(isWindows)("is told apart from a reader, and from an editor's hidden file", async () => {
    const workspace = newWorkspace();
    write(join(workspace, 'notes.md'), 'mine');
    await Promise.all([holding(join(workspace, 'notes.md'), 'r'), holding(join(workspace, '.notes.md.swp'), 'w')]);

    expect((await run(workspace, 'goto 2.1 --yes')).code).toBe(0);
  });

  test.skipIf(isWindows)('is found through lsof where there is no /proc', async ({ skip }) => {
    skip((await shell('command -v lsof', root)).code !== 0, 'lsof is not installed');
    const [written, onlyRead] = ['my data.db', 'read.db'].map((name) => join(tempFolder(), name));
    write(onlyRead, '');
    const [{ child }] = await Promise.all([holding(written, 'w+'), holding(onlyRead, 'r')]);

    expect(writerOf([onlyRead, written], 'darwin')).toMatchObject({ file: written, process: { pid: child.pid } });
    expect(writerOf([onlyRead], 'darwin')).toBeUndefined();
  });
});
