// A workspace that a release made goes on from where it was. The lab may update the files that the learner never edited.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run, statusOf } from './support/commands.ts';
import { fullTest } from './support/install.ts';
import { check, read, root } from './support/lab.ts';
import { filesIn, lostOrChanged, within } from './support/pack.ts';
import { learnersOwn, recordedFiles, recordedJson, releasedWorkspace, releases } from './support/releases.ts';

/** A task that had passed is stale once the lab has updated a file, so the two count as one. */
function progressIn({ current, tasks }) {
  const standing = ({ id, status, hintsShown }) => [id, { status: status === 'stale' ? 'passed' : status, hintsShown }];
  return { current, tasks: Object.fromEntries(tasks.map(standing)) };
}

const cases = releases.flatMap((release) => ['early', 'late'].map((name) => [name, release]));

describe.each(cases)('the %s workspace of release %s', (name, release) => {
  const stored = recordedFiles(release, `workspaces/${name}/files`);
  const backups = new Map([...stored].filter(([path]) => /^\.lab\/backups\/\d+\//.test(path)));
  const numbers = [...new Set([...backups.keys()].map((path) => path.split('/')[2]))];

  /** It has every file of `expected`, the learner's own to the byte, and none of the learner's other files. */
  function expectFiles(workspace, expected) {
    const found = filesIn(workspace);
    const isLeftOver = ([path, bytes]) => !expected.has(path) && path !== '.env' && found.get(path)?.equals(bytes);

    expect([...expected.keys()].filter((path) => !found.has(path))).toEqual([]);
    expect(lostOrChanged(learnersOwn(release, expected), found)).toEqual([]);
    expect([...learnersOwn(release, stored)].filter(isLeftOver).map(([path]) => path)).toEqual([]);
    expect(lostOrChanged(backups, found)).toEqual([]);
  }

  async function expectProgress(workspace, file) {
    const recorded = recordedJson(release, `workspaces/${name}/${file}`);
    expect(progressIn(await statusOf(workspace))).toMatchObject(progressIn(recorded));
  }

  test('opens with its progress, hints, files and backups', async () => {
    const workspace = releasedWorkspace(release, name);

    await expectProgress(workspace, 'status.json');
    const { stdout } = await run(workspace, 'undo --list');

    for (const number of numbers) expect(stdout).toMatch(new RegExp(`^ *${Number(number)} `, 'm'));
    expectFiles(workspace, new Map([...stored].filter(([path]) => !path.startsWith('.lab/'))));
  });

  test.each(['undo', 'reset'])('%s gives what it gave in the release, and loses nothing', async (command) => {
    const workspace = releasedWorkspace(release, name);

    expect(await run(workspace, `${command} --yes`)).toMatchObject({ code: 0 });

    expectFiles(workspace, recordedFiles(release, `workspaces/${name}/${command}/files`));
    await expectProgress(workspace, `${command}/status.json`);
    const kept = [...filesIn(join(workspace, '.lab/backups')).values()];
    const isLost = ([path, bytes]) => path !== '.env' && !kept.some((each) => each.equals(bytes));
    expect([...learnersOwn(release, stored)].filter(isLost).map(([path]) => path)).toEqual([]);
  });

  fullTest('each of its backups can be restored', async () => {
    const workspace = releasedWorkspace(release, name);

    for (const number of numbers) {
      expect(await run(workspace, `undo ${Number(number)} --yes`)).toMatchObject({ code: 0 });
      expectFiles(workspace, within(backups, `.lab/backups/${number}/files`));
    }
  });

  fullTest('the last task that was done still passes, and the learner stays at the next', async () => {
    const workspace = releasedWorkspace(release, name);
    const { current, tasks } = recordedJson(release, `workspaces/${name}/status.json`);
    const last = tasks[tasks.findIndex(({ id }) => id === current) - 1];

    const { status, failure } = await check(last.id, { workspace });

    expect(status, failure).toBe('passed');
    expect((await statusOf(workspace)).current).toBe(current);
    expect(lostOrChanged(learnersOwn(release, stored), filesIn(workspace))).toEqual([]);
  });
});

test('the late workspace of release 2e7f922 gets the mended SQLite driver, and keeps the file that was edited', async () => {
  const workspace = releasedWorkspace('2e7f922', 'late');
  const [driver, edited] = ['src/database/sqlite.ts', 'src/database/columns.ts'];
  const before = { driver: read(workspace, driver), edited: read(workspace, edited) };

  const { stderr } = await run(workspace, 'status');

  expect(stderr).toContain('sqlite.ts');
  for (const path of [driver, 'src/database/sqlite-file.ts'])
    expect(read(workspace, path)).toBe(read(root, 'solution/complete', path));
  expect(read(workspace, edited)).toBe(before.edited);
  expect([...filesIn(join(workspace, '.lab/backups')).values()].map(String)).toContain(before.driver);
  expect(await check('11.1', { workspace })).toMatchObject({ status: 'passed' });
});
