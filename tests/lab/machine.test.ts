import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { contentOf, newWorkspace, run } from './support/commands.ts';
import { check, copyOfLab, course, lab, series, task, tempFolder, workspaceAfter, write } from './support/lab.ts';

const ESCAPE = '\u001b';

test('from a subfolder of a path with spaces and accents, commands find the workspace', async () => {
  const workspace = workspaceAfter(undefined, [], join(tempFolder(), 'Mes cours d’été', 'café #1'));
  const cwd = join(workspace, 'src/courses');

  expect((await lab(['goto', '2.2', '--yes'], { cwd })).code).toBe(0);
  expect(await check('2.1', { cwd })).toMatchObject({ code: 0, status: 'passed' });
  expect((await lab(['diff'], { cwd })).stdout).toMatch(/^routes\.ts$/m);
  expect(existsSync(join(cwd, 'workspace'))).toBe(false);
});

test('a lab in a path that Vitest cannot use says so in one line', async () => {
  const { code, stderr } = await lab(['status'], { home: copyOfLab({ name: 'C# projects' }) });

  expect(code).toBe(2);
  expect(stderr).toMatch(/^Vitest cannot run in .*C# projects\. Move the lab to a path with no # or \? in it\.\s*$/);
});

test('CRLF and a BOM pass the checks, and are no difference', async () => {
  const workspace = join(tempFolder(), 'workspace');
  for (const [path, text] of series.after(task('5.1'))) {
    write(join(workspace, path), (/\.(ts|http)$/.test(path) ? '\uFEFF' : '') + text.replaceAll('\n', '\r\n'));
  }

  expect((await run(workspace, 'diff 5.1 --all')).stdout).toBe('No differences from the solution of task 5.1.\n');
  expect((await check('5.1', { workspace })).status).toBe('passed');
});

test("the shell's time zone, locale, NODE_ENV and PORT change neither the set-up nor the verdict", async () => {
  const foreign = { TZ: 'Pacific/Kiritimati', LC_ALL: 'tr_TR.UTF-8', NODE_ENV: 'production', PORT: 'none' };
  const outcomeWith = async (env) => {
    const workspace = join(tempFolder(), 'workspace');
    await lab(['goto', '4.2', '--yes'], { workspace, env });
    const { json } = await check('4.1 4.2 --seed 7', { workspace, env });
    const verdicts = json.tasks.map(({ checks }) => checks.map(({ status, message }) => [status, message]));
    return { files: contentOf(workspace), statuses: json.tasks.map(({ status }) => status), verdicts };
  };

  const [usual, other] = await Promise.all([outcomeWith({ TZ: 'UTC' }), outcomeWith(foreign)]);

  expect(usual.statuses).toEqual(['passed', 'failed']);
  expect(other).toEqual(usual);
});

test('there is colour only in a terminal that wants it', async () => {
  const workspace = newWorkspace();

  for (const words of ['status', 'task', 'hint', 'diff']) {
    expect((await run(workspace, words, { columns: 80 })).stdout).toContain(ESCAPE);
    expect((await run(workspace, words, { columns: 80, env: { NO_COLOR: '1' } })).stdout).not.toContain(ESCAPE);
  }
  const piped = await lab(['task', '2.2'], { env: { FORCE_COLOR: '1' } });
  expect(piped.stdout).toContain('Get one course');
  expect(piped.stdout).not.toContain(ESCAPE);
});

test('at 60 columns, only code, paths and commands to copy are longer than a line', async () => {
  const workspace = newWorkspace();
  write(join(workspace, 'a rather long name for the notes that I took.md'), '');
  const commands = ['goto 4.4 --yes', 'status', 'reset --yes', 'undo --yes', 'undo --list'];
  const code = course.tasks.flatMap(({ instructions }) => instructions.match(/```.*?```/gs) ?? []).join('\n');

  for (const words of [...commands, ...course.tasks.map(({ id }) => `task ${id}`)]) {
    const { stdout } = await run(workspace, words, { columns: 60, env: { NO_COLOR: '1' } });
    const isCopied = (line) =>
      line.includes('--workspace') ||
      /^ +\S+( \(new\))?$/.test(line) ||
      /^\S.{8} \S*lab\b/.test(line) ||
      code.includes(line.trim());
    expect(stdout).not.toBe('');
    expect(
      stdout.split('\n').filter((line) => line.length > 60 && !isCopied(line)),
      words,
    ).toEqual([]);
  }
});
