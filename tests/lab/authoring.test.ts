import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { git } from '../../scripts/authoring/git.ts';
import { readTree } from '../../scripts/files/tree.ts';
import { onlyInFullRun } from './support/install.ts';
import { copyOfLab, course, lab, read, root, unwrapped, write } from './support/lab.ts';

function edit(home, file, find, replace) {
  expect(read(home, file)).toContain(find);
  write(join(home, file), read(home, file).replace(find, replace));
}

describe('verify catches', () => {
  test('a check that cannot fail', async () => {
    const home = copyOfLab();
    write(
      join(home, 'tests/step-01/task-1.test.ts'),
      "import { expect, test } from 'vitest';\ntest('holds', () => expect(1).toBe(1));",
    );

    const { code, stdout } = await lab(['verify', '1.1'], { home });

    expect(code).toBe(1);
    expect(stdout).toContain('Rule 2: The check cannot fail');
    expect(stdout).toContain('Rule 3: The mistake "sends text" passes.');
  });

  test('a solution that fails, has a type error, and does not lint', async () => {
    const home = copyOfLab();
    edit(
      home,
      'solution/tasks/5.2.diff',
      '(await api.get(location)).status).toBe(404);',
      '(await api.get(location)).state).toBe(404); debugger;',
    );

    const { code, stdout } = await lab(['verify', '5.2', '--quick'], { home });

    expect(code).toBe(1);
    expect(stdout).toContain('Rule 1: The solution fails');
    expect(stdout).toContain('Rule 1: The solution has a type error at tests/lifecycle.test.ts');
    expect(stdout).toContain('Rule 1: The solution does not lint');
  });

  test('a stale solution/core, a stray file, a missing hint, a wrong list of files, and free credit', async () => {
    const home = copyOfLab();
    edit(home, 'solution/core/src/app.ts', '/health', '/ping');
    write(join(home, 'tests/step-01/task-7.test.ts'), '');
    edit(home, 'steps/01-baseline/task-1.md', '<summary>Hint 3', '<summary>More');
    edit(home, 'steps/01-baseline/task-1.md', '[src/app.ts]', '[src/server.ts]');
    edit(home, 'tests/step-01/task-1.test.ts', "docs', alreadyTrue,", "docs',");

    const { code, stdout } = await lab(['verify', '1.1', '--quick'], { home });

    expect(code).toBe(1);
    expect(stdout).toContain('Rule 6: solution/core is stale: it differs from the series in src/app.ts');
    expect(stdout).toContain('task-7.test.ts is stray');
    expect(stdout).toContain('must have three hints, and has 2');
    expect(stdout).toContain('lists the files [src/server.ts], but its diff touches [src/app.ts]');
    expect(stdout).toContain('"still redirects / to the docs" earns credit with no work done');
  });

  test('a second solution that fails its task, or an earlier one at the end of a step', async () => {
    const home = copyOfLab();
    rmSync(join(home, 'solution/second'), { recursive: true });

    const { code, stdout } = await lab(['verify', '2.3'], { home });

    expect(code).toBe(1);
    for (const id of ['1.1', '2.3'])
      expect(unwrapped(stdout)).toContain(
        `Rule 4: After solution/second/2.3.diff, the second solution fails task ${id}`,
      );
  });

  test('a broken earlier task among those that --earlier chooses', async () => {
    const home = copyOfLab();
    for (const file of ['step-01/task-1', 'step-02/task-1', 'step-02/task-2'])
      write(join(home, `tests/${file}.test.ts`), "import { test } from 'vitest';\ntest.skip('nothing', () => {});");

    const { code, stdout } = await lab(['verify', '2.3', '--earlier', '2'], { home });

    expect(code).toBe(1);
    expect(stdout.match(/Rule 5: The solution breaks task/g)).toHaveLength(2);
  });

  test('a vague message, a refused alternative, a broken earlier task, and a skipped check', async () => {
    const home = copyOfLab();
    const mistake = "  - { name: vague, says: names the cause, edits: [{ find: 'await ', replace: '' }] }\n";
    write(join(home, 'solution/mistakes/2.1.yaml'), `untouched: something else\nmistakes:\n${mistake}`);
    edit(home, 'solution/alternatives/2.1.yaml', 'status(200)', 'status(203)');
    edit(home, 'tests/step-01/task-1.test.ts', "test('still", "test.skip('still");

    const { code, stdout } = await lab(['verify', '2.1'], { home });

    expect(code).toBe(1);
    expect(stdout).toContain('Rule 2: Before the task, the message must say "something else"');
    expect(stdout).toContain('must record two or more mistakes');
    expect(stdout).toContain('Rule 3: The message for "vague" must say');
    expect(stdout).toContain('Rule 4: The alternative');
    expect(unwrapped(stdout)).toContain('Rule 5: The solution breaks task 1.1: Some of the checks did not run');
  });
});

describe('author', () => {
  onlyInFullRun();

  const stored = (home) =>
    ['steps', 'solution/tasks', 'solution/second', 'solution/core', 'solution/complete'].map((folder) =>
      readTree(join(home, folder)),
    );

  async function opened() {
    const home = copyOfLab();
    expect((await lab(['author', 'open'], { home })).code).toBe(0);
    return { home, scratch: join(home, '.authoring') };
  }

  test('open has a commit for each task, and save changes nothing that was not edited', async () => {
    const { home, scratch } = await opened();

    expect(git(scratch, 'log', '--format=%s').split('\n')).toEqual(
      expect.arrayContaining(['starter', ...course.tasks.map(({ id, title }) => `${id} ${title}`)]),
    );
    expect((await lab(['author', 'save'], { home })).code).toBe(0);
    expect(stored(home)).toEqual(stored(root));
  });

  test('a new task is only data, and its supplied files reach a learner without overwriting', async () => {
    const { home, scratch } = await opened();
    write(join(home, 'steps/99-extra/README.md'), '# Step 99: Extra\n');
    write(
      join(home, 'steps/99-extra/task-1.md'),
      '---\ntitle: Extra\nfiles: [src/extra.ts]\nminutes: 1\npoints: 1\n---\nDo it.\n',
    );
    write(join(home, 'tests/step-99/task-1.test.ts'), "import { test } from 'vitest';\ntest('runs', () => {});");
    write(join(scratch, 'src/extra.ts'), 'supplied\n');
    write(join(scratch, 'src/other.ts'), 'supplied\n');
    git(scratch, 'add', '.');
    git(scratch, 'commit', '-m', '99.1 supplies');
    write(join(scratch, 'src/extra.ts'), 'solved\n');
    git(scratch, 'commit', '-am', '99.1 Extra');

    expect(await lab(['author', 'save'], { home })).toMatchObject({ code: 0, stderr: '' });
    expect(read(home, 'solution/complete/src/extra.ts')).toBe('solved\n');

    await lab(['goto', '14.4', '--yes'], { home, cwd: home });
    write(join(home, 'workspace/src/other.ts'), 'mine');
    const { stderr } = await lab(['check', '99.1'], { home, cwd: home });
    expect(unwrapped(stderr)).toContain(`supplies up to task 99.1: ${join('workspace/src/extra.ts')}.`);
    expect([read(home, 'workspace/src/extra.ts'), read(home, 'workspace/src/other.ts')]).toEqual([
      'supplied\n',
      'mine',
    ]);
  });

  test('the second solution is a branch, and must fit the files that are handed out', async () => {
    const { home, scratch } = await opened();
    git(scratch, 'switch', 'second');
    write(join(scratch, 'src/own.ts'), 'second\n');
    git(scratch, 'add', '.');
    git(scratch, 'commit', '--amend', '--no-edit');

    expect((await lab(['author', 'save'], { home })).code).toBe(0);
    expect(read(home, 'solution/second/14.4.diff')).toContain('+++ b/src/own.ts');
    expect(readTree(join(home, 'solution/tasks'))).toEqual(readTree(join(root, 'solution/tasks')));

    // Here the file is supplied on this branch alone, so its diff has nothing to apply to.
    const saved = stored(home);
    git(scratch, 'reset', '--hard', 'HEAD~1');
    write(join(scratch, 'src/given.ts'), 'given\n');
    git(scratch, 'add', '.');
    git(scratch, 'commit', '--amend', '--no-edit');
    write(join(scratch, 'src/given.ts'), 'edited\n');
    git(scratch, 'commit', '-am', '14.4 Second');

    expect(unwrapped((await lab(['author', 'save'], { home })).stderr)).toContain('second solution of 14.4 edits');
    expect(stored(home)).toEqual(saved);
  });

  test('neither command loses work', async () => {
    const { home, scratch } = await opened();
    const refusal = async (action) => {
      const { code, stderr } = await lab(['author', action], { home });
      return code === 2 ? stderr : `exit ${code}`;
    };

    write(join(scratch, 'notes.txt'), 'mine');
    expect(await refusal('open')).toContain('holds work that is not saved');
    expect(await refusal('save')).toContain('uncommitted changes');

    git(scratch, 'add', '.');
    git(scratch, 'commit', '-m', 'notes');
    expect(await refusal('open')).toContain('holds work that is not saved');
    expect(await refusal('save')).toContain('"notes" belongs to no task');
    expect(stored(home)).toEqual(stored(root));

    git(scratch, 'reset', '--hard', 'HEAD~1');
    rmSync(join(home, 'steps/01-baseline/starter/vitest.config.ts'));
    expect(await refusal('save')).toContain('have changed since');
  });
});
