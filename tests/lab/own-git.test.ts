import { chmodSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTree } from '../../scripts/files/tree.ts';
import { contentOf, newWorkspace, run, statusOf } from './support/commands.ts';
import { git } from './support/install.ts';
import { lab, read, root, series, tempFolder, workspaceAfter, write } from './support/lab.ts';

/** An environment in which git has these settings, and none of this machine's. */
function settings(text = '') {
  const file = join(tempFolder(), 'gitconfig');
  write(file, text);
  const who = ['AUTHOR', 'COMMITTER'].flatMap((role) => [`GIT_${role}_NAME`, `GIT_${role}_EMAIL`]);
  return {
    ...Object.fromEntries(who.map((name) => [name, undefined])),
    GIT_CONFIG_GLOBAL: file,
    GIT_CONFIG_NOSYSTEM: '1',
  };
}

const ANN = '[user]\nname = Ann\nemail = ann@example.com\n';
const STARTER = [...series.starter.keys()].sort();
const labGit = (workspace, text = ANN) => run(workspace, 'git', { env: settings(text) });
const committed = (folder) => git(folder, 'ls-tree', '-r', '--name-only', 'HEAD').trim().split('\n').sort();
const authors = (folder) => git(folder, 'log', '--format=%an').trim().split('\n');

test('one command makes the first commit, and a second run commits nothing', async () => {
  const workspace = newWorkspace();
  expect(await labGit(workspace)).toMatchObject({ code: 0, said: expect.stringContaining('first commit') });
  expect([committed(workspace), git(workspace, 'status', '--porcelain')]).toEqual([STARTER, '']);

  write(join(workspace, 'notes.md'), 'mine');
  expect(await labGit(workspace)).toMatchObject({ code: 0, said: expect.stringContaining('already') });
  expect([authors(workspace), git(workspace, 'status', '--porcelain')]).toEqual([['Ann'], '?? notes.md\n']);
});

test.each(['deleted', 'edited'])('secrets, data and .lab stay out with .gitignore %s', async (how) => {
  const workspace = newWorkspace();
  const secrets = ['.env', 'config/.env.local', 'data/development.db', 'x.sqlite', 'x.sqlite-wal', 'my store-wal'];
  for (const path of secrets) write(join(workspace, path), 'secret');
  write(join(workspace, 'my store'), 'SQLite format 3\0secret');
  if (how === 'deleted') rmSync(join(workspace, '.gitignore'));
  else write(join(workspace, '.gitignore'), '!.env\n!node_modules\n!data\n!.lab\n');

  await labGit(workspace);

  expect(committed(workspace)).toEqual(STARTER.filter((path) => how === 'edited' || path !== '.gitignore'));
  if (how === 'deleted') expect(git(workspace, 'status', '--porcelain')).toBe('');
});

test('with no name set, the commit has a stand-in, and no setting is changed', async () => {
  const workspace = newWorkspace();
  const { said } = await labGit(workspace, '');
  expect(said).toMatch(/git config --global user\.name .* git config --global user\.email/);
  expect(authors(workspace)).toEqual(['Course Catalog learner']);
  expect(read(workspace, '.git/config')).not.toContain('[user]');
});

test('signing and hooks that would refuse do not stop the first commit', async () => {
  const [workspace, hooks] = [newWorkspace(), tempFolder()];
  for (const name of ['pre-commit', 'prepare-commit-msg']) {
    write(join(hooks, name), '#!/bin/sh\nexit 1\n');
    chmodSync(join(hooks, name), 0o755);
  }
  const strict = `${ANN}[commit]\ngpgsign = true\n[gpg]\nprogram = false\n[core]\nhooksPath = ${JSON.stringify(hooks)}\n`;
  expect((await labGit(workspace, strict)).said).toContain('not signed, and ran no hooks');
  expect(authors(workspace)).toEqual(['Ann']);
});

test('a repository with no commit gets its first, without a secret that was staged', async () => {
  const workspace = newWorkspace();
  write(join(workspace, '.env'), 'secret');
  git(workspace, 'init', '--initial-branch=mine');
  git(workspace, 'add', '--force', '.env');

  await labGit(workspace);

  expect([committed(workspace), git(workspace, 'branch', '--show-current')]).toEqual([STARTER, 'mine\n']);
  expect(read(workspace, '.env')).toBe('secret');
});

test('a history that the learner began is left as it is, and a secret in it is named', async () => {
  const workspace = newWorkspace();
  write(join(workspace, '.env'), 'secret');
  git(workspace, 'init');
  git(workspace, 'add', '--force', '.env');
  git(workspace, 'commit', '--message', 'Mine');

  expect((await labGit(workspace)).said).toContain('rm --cached .env');
  expect([authors(workspace), committed(workspace)]).toEqual([['Test'], ['.env']]);
});

test('a workspace that a repository above it keeps gets no second one', async () => {
  const above = tempFolder();
  const workspace = workspaceAfter('1.1', [], join(above, 'service'));
  git(above, 'init');
  git(above, 'add', '--all');

  expect((await labGit(workspace)).said).toContain('already part of the git repository');
  expect(existsSync(join(workspace, '.git'))).toBe(false);
});

test('without git, it says where to get it', async () => {
  const workspace = newWorkspace();
  const result = await run(workspace, 'git', { env: { PATH: tempFolder() } });
  expect(result).toMatchObject({ code: 2, said: expect.stringContaining('git-scm.com') });
});

test('git clean -fdx in the lab spares a workspace that has a repository, with its backups', async () => {
  const home = tempFolder();
  write(join(home, '.gitignore'), read(root, '.gitignore'));
  git(home, 'init');
  git(home, 'add', '--all');
  git(home, 'commit', '--message', 'The lab');
  const [workspace, other] = [join(home, 'workspace'), join(home, 'other')];
  await run(other, 'status');
  // A git hook or alias has this variable set, to the lab's repository.
  await run(workspace, 'git', { env: { ...settings(ANN), GIT_DIR: join(home, '.git') } });
  write(join(workspace, 'src/uncommitted.ts'), 'mine');
  const everything = () => [contentOf(workspace), contentOf(join(workspace, '.lab'))];
  const before = everything();

  git(home, 'clean', '-fdx');

  expect([existsSync(other), everything()]).toEqual([false, before]);
  expect([authors(home), authors(workspace)]).toEqual([['Test'], ['Ann']]);

  // The documentation warns of these two.
  git(workspace, 'clean', '-fdx');
  expect([existsSync(join(workspace, '.lab')), readTree(workspace)]).toEqual([false, series.starter]);
  git(home, 'clean', '-ffdx');
  expect(existsSync(workspace)).toBe(false);
});

test('a workspace that was pushed and cloned goes on with the lab', async () => {
  const [workspace, remote, clone] = [workspaceAfter('2.1'), join(tempFolder(), 'remote.git'), tempFolder()];
  await labGit(workspace);
  mkdirSync(remote);
  git(remote, 'init', '--bare', '--initial-branch=main');
  git(workspace, 'remote', 'add', 'origin', remote);
  git(workspace, 'push', '-u', 'origin', 'HEAD');
  git(clone, 'clone', remote, '.');

  const { code, stdout, stderr } = await lab(['check', '1.1', '2.1'], { workspace: clone });

  expect([code, (await statusOf(clone)).current]).toEqual([0, '2.2']);
  expect(stderr).toContain('git does not carry your progress');
  expect(stdout).not.toContain('not in git');
  expect([readTree(clone), git(clone, 'status', '--porcelain')]).toEqual([readTree(workspace), '']);
});

test('the lab offers git once, after a pass, and not among JSON', async () => {
  const workspace = workspaceAfter('1.1');
  const offers = [];
  for (const words of ['check 2.1', 'check 1.1 --json', 'check 1.1', 'check 1.1']) {
    const { stdout, stderr } = await lab(words.split(' '), { workspace });
    offers.push((stdout + stderr).includes('not in git yet'));
  }
  expect(offers).toEqual([false, false, true, false]);
});
