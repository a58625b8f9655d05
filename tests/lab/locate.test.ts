// Which folder is the workspace, and which folders the lab must leave alone.
import { cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readTree } from '../../scripts/files/tree.ts';
import { defaultWorkspace } from '../../scripts/workspace/locate.ts';
import { goTo } from '../../scripts/workspace/travel.ts';
import { contentOf, newWorkspace, open, run } from './support/commands.ts';
import { copyOfLab, lab, read, root, series, task, tempFolder, workspaceAfter, write } from './support/lab.ts';

const everythingIn = (folder) => readdirSync(folder, { recursive: true }).sort();
const refusal = (words) => ({ code: 2, said: expect.stringMatching(words) });

/** As much of another lab as it takes to recognise one. */
function labAt(folder) {
  for (const path of ['lab', 'steps/README.md', 'scripts/launch/start.cjs']) write(join(folder, path), path);
  return folder;
}

describe('the search for the workspace', () => {
  test('does not leave a clone that lies in a workspace, and no other way leads there', async () => {
    const outer = newWorkspace();
    const home = join(outer, 'clone');
    renameSync(copyOfLab(), home);
    const link = join(tempFolder(), 'link');
    symlinkSync(outer, link, 'junction');
    const look = () => [readdirSync(outer), contentOf(join(outer, '.lab')), contentOf(join(outer, 'src'))];
    const before = look();

    expect((await lab(['goto', '2.1', '--yes'], { home, cwd: join(home, 'docs') })).code).toBe(0);
    expect(readTree(join(home, 'workspace'))).toEqual(series.before(task('2.1')));
    for (const options of [{ cwd: home, workspace: '..' }, { workspace: link }, { cwd: join(outer, 'src') }]) {
      expect(await lab(['goto', '2.1', '--yes'], { home, ...options })).toMatchObject({
        code: 2,
        stderr: expect.stringContaining(`contains a lab, at ${home}`),
      });
    }
    mkdirSync(join(home, '.lab'));
    expect((await lab(['status'], { home, workspace: home })).stderr).toContain('is a lab, not a workspace');

    expect([look(), readdirSync(join(home, '.lab'))]).toEqual([before, []]);
  });

  test("ends at the project that the lab is installed in, and at another lab's folder", () => {
    const outer = newWorkspace();
    const project = join(outer, 'project');
    const installed = labAt(join(project, 'node_modules/course-catalog-lab'));
    const other = labAt(join(outer, 'other'));

    expect(defaultWorkspace(installed, join(project, 'notes'))).toBe(join(project, 'workspace'));
    expect(defaultWorkspace(root, other)).toBe(join(other, 'workspace'));
  });

  test('passes over a stray .lab, and over a backup', () => {
    const stray = tempFolder();
    write(join(stray, '.lab/progress.json'), '{"version": 1, "tasks": {}}');
    const workspace = newWorkspace();

    expect(defaultWorkspace(root, join(stray, 'thesis'))).toBe(join(stray, 'thesis/workspace'));
    expect(defaultWorkspace(root, join(workspace, '.lab/backups/0001/files/src'))).toBe(workspace);
  });
});

describe('nothing is written to', () => {
  test.each([
    ['a folder with a bare .lab', ['.lab/', 'thesis.md']],
    ["a folder with another program's .lab", ['.lab/settings.toml']],
    ['a folder with the .lab of a workspace that it never was', ['.lab/.gitignore', '.lab/backups/', 'src/app.ts']],
  ])('%s', async (_, paths) => {
    const folder = tempFolder();
    for (const path of paths) {
      if (path.endsWith('/')) mkdirSync(join(folder, path), { recursive: true });
      else write(join(folder, path), '*\n');
    }
    const before = everythingIn(folder);

    for (const words of ['status', 'goto 2.1 --yes', 'undo --yes']) {
      expect(await run(folder, words)).toMatchObject(refusal(/neither empty nor a workspace/));
    }
    expect(everythingIn(folder)).toEqual(before);
  });

  test.each(['a/b/.hidden/clone', 'node_modules/course-catalog-lab'])('a workspace with a lab in %s', async (path) => {
    const workspace = workspaceAfter('1.1');
    labAt(join(workspace, path));
    const before = everythingIn(workspace);

    for (const words of ['hint', 'goto 2.1 --yes', 'reset --yes']) {
      expect(await run(workspace, words)).toMatchObject(refusal(/contains a lab.*move that lab out/));
    }
    expect(everythingIn(workspace)).toEqual(before);
  });

  test('a workspace that has gained a lab since it was opened', () => {
    const workspace = open(newWorkspace());
    const clone = labAt(join(workspace.folder, 'clone'));

    expect(() => goTo(workspace, task('1.1'), series.starter)).toThrow('contains a lab');
    expect(read(clone, 'lab')).toBe('lab');
  });

  test('a project that has only an installed lab, whichever command is given it', async () => {
    const project = tempFolder();
    labAt(join(project, 'node_modules/course-catalog-lab'));
    const submission = workspaceAfter('1.1');

    for (const args of [
      ['status', '--workspace'],
      ['solution', '1.1', '--out'],
      ['grade', submission, '--steps', '1', '--out'],
    ]) {
      expect((await lab([...args, project])).code, args[0]).toBe(2);
    }
    expect(readdirSync(project)).toEqual(['node_modules']);
  });

  test("another lab's solutions, even through a link", async () => {
    const core = workspaceAfter('1.1', [], join(labAt(tempFolder()), 'solution/core'));
    const link = join(tempFolder(), 'link');
    symlinkSync(dirname(core), link, 'junction');
    const before = everythingIn(dirname(core));

    expect(await run(core, 'goto 2.1 --yes')).toMatchObject(refusal(/own solutions/));
    expect((await run(join(link, 'new'), 'status')).code).toBe(2);
    expect((await lab(['solution', '1.1', '--out', join(link, 'new')])).code).toBe(2);
    expect(everythingIn(dirname(core))).toEqual(before);
  });

  test('a workspace inside the one that is changed', async () => {
    const workspace = newWorkspace();
    cpSync(newWorkspace(), join(workspace, 'tries/first'), { recursive: true, verbatimSymlinks: true });
    const before = contentOf(workspace);

    expect(await run(workspace, 'reset --yes')).toMatchObject(refusal(/first is another workspace\. Move it out/));
    expect(contentOf(workspace)).toEqual(before);
  });
});

describe('a damaged workspace', () => {
  test.each(['src/app.ts', 'src CourseCatalog.http package.json'])('is found and reset without %s', async (paths) => {
    const workspace = newWorkspace();
    for (const path of paths.split(' ')) rmSync(join(workspace, path), { recursive: true });

    expect((await lab(['reset', '--yes'], { cwd: join(workspace, 'tests') })).code).toBe(0);
    expect(readTree(workspace)).toEqual(series.starter);
  });

  test('opens without src/app.ts and without backups, and goto mends it', async () => {
    const workspace = newWorkspace();
    for (const path of ['src/app.ts', '.lab/backups']) rmSync(join(workspace, path), { recursive: true });

    expect((await run(workspace, 'goto 1.1 --yes')).code).toBe(0);
    expect(existsSync(join(workspace, 'src/app.ts'))).toBe(true);
  });
});
