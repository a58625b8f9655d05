// solution/ is missing, as a whole or in part.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { authorsSeries } from '../../scripts/authoring/series.ts';
import { readCourse } from '../../scripts/course/read.ts';
import { freePort } from '../../scripts/system/ports.ts';
import { contentOf } from './support/commands.ts';
import { git } from './support/install.ts';
import { copyOfLab, lab, startLab, tempFolder, unwrapped, workspaceAfter, write } from './support/lab.ts';
import { request } from './support/workshop.ts';

function labWithout(path) {
  const home = copyOfLab();
  rmSync(join(home, path), { recursive: true });
  async function say(words, workspace = undefined) {
    const { code, stdout, stderr } = await lab(words.split(' '), { home, cwd: home, workspace });
    return { words, code, said: unwrapped(stdout + stderr) };
  }
  const absent = {
    code: 2,
    said: expect.stringMatching(`solutions are absent: .* missing ${path}\\. To get them back`),
  };
  return { home, say, absent };
}

test('with no solutions, each command that needs one says so and makes nothing, and the others work', async () => {
  const { home, say, absent } = labWithout('solution');
  write(join(home, '.cache/made'), '');
  const before = readdirSync(home);

  for (const words of [
    'goto 4.1 --yes',
    'diff',
    'solution',
    'solution 2.1 --out answer',
    'check --solution',
    'check 11.1',
    'grade steps/01-baseline/starter --steps 1 --out marks',
    'autograder gradescope --out bundle.zip',
    'status --workspace solution/core',
    'author open',
  ]) {
    expect(await say(words)).toMatchObject({ words, ...absent });
  }
  expect(readdirSync(home)).toEqual(before);

  const workspace = workspaceAfter('1.1');
  for (const words of ['status', 'task', 'hint', 'check 1.1', 'reset --yes']) {
    expect(await say(words, workspace)).toMatchObject({ words, code: 0 });
  }
  expect(await say('doctor', workspace)).toMatchObject(absent);
  expect(existsSync(join(home, 'solution'))).toBe(false);
});

test('one absent diff stops only what comes after it, on the page too', async () => {
  const { home, say, absent } = labWithout('solution/tasks/2.2.diff');
  const workspace = join(tempFolder(), 'workspace');

  expect((await say('goto 2.2 --yes', workspace)).code).toBe(0);
  const before = contentOf(workspace);
  for (const words of ['diff', 'goto 2.3 --yes', 'solution 9.1']) {
    expect(await say(words, workspace)).toMatchObject({ words, ...absent });
  }

  const ports = [await freePort(), await freePort()].map(String);
  const { seen } = startLab(['web', '--port', ports[0], '--service-port', ports[1]], { home, workspace });
  await expect.poll(() => seen.stdout).toContain('Ctrl+C');
  const origin = `http://127.0.0.1:${ports[0]}`;
  expect(await request('GET', `${origin}/tasks/2.2`)).toMatchObject({
    status: 200,
    text: expect.stringContaining('The solutions are absent'),
  });
  expect((await request('POST', `${origin}/actions/goto/3.1`, { headers: { origin } })).text).toContain('are absent');
  expect(contentOf(workspace)).toEqual(before);
});

test("a check whose rules are absent is not blamed on the learner's code", async () => {
  const { say, absent } = labWithout('solution/complete/tests/contract/rules.ts');

  expect(await say('check 11.1', workspaceAfter('11.1'))).toMatchObject(absent);
});

test('for an author, a new task needs no diff, and a diff that git knows must be there', () => {
  const home = copyOfLab();
  git(home, 'init');
  git(home, 'add', 'solution/tasks');
  write(
    join(home, readCourse(home).steps[1].folder, 'task-9.md'),
    '---\ntitle: Extra\nfiles: [src/extra.ts]\nminutes: 1\npoints: 1\n---\nDo it.\n',
  );
  const course = readCourse(home);
  const added = course.tasks.find(({ id }) => id === '2.9');
  const series = authorsSeries(course);

  expect(series.after(added)).toEqual(series.before(added));
  expect(series.after(course.tasks.at(-1)).has('Dockerfile')).toBe(true);
  rmSync(join(home, 'solution/tasks/5.1.diff'));
  expect(() => authorsSeries(course)).toThrow('git restore solution/tasks/5.1.diff');
});
