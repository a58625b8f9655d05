import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { selectSteps } from '../../scripts/course/select.ts';
import { readTree, writeTree } from '../../scripts/files/tree.ts';
import { fullTest } from './support/install.ts';
import { check, course, lab, read, tempFolder, workspaceAfter, write } from './support/lab.ts';
import { grade, HEALTH, NO_404, serviceAfter, under, writeZip } from './support/submissions.ts';

const core = course.tasks.filter(({ step }) => step <= 6);

fullTest('a mixed class gets every mark right, and the originals stay as they were', async () => {
  const folder = tempFolder();
  writeTree(join(folder, 'finished'), serviceAfter('5.2'));
  writeTree(join(folder, 'halfway'), serviceAfter('4.2', NO_404));
  writeTree(join(folder, 'untouched'), serviceAfter(undefined));
  writeTree(join(folder, 'endless loop'), serviceAfter('3.1', { find: HEALTH, replace: 'while (true) {}' }));
  writeTree(join(folder, 'syntax error'), serviceAfter('3.1', { find: HEALTH, replace: 'res.json({;' }));

  // A whole clone, with checks that always pass, a configuration that runs no others, and progress that claims it all.
  const passing = "import { test } from 'vitest';\ntest('passes', () => {});";
  const claims = JSON.stringify({
    version: 1,
    tasks: Object.fromEntries(core.map(({ id }) => [id, { done: 'passed' }])),
  });
  writeTree(
    join(folder, 'edited checks'),
    new Map([
      ...under('workspace', serviceAfter('1.1')),
      ...under('solution/core', serviceAfter('5.2')),
      ['run-test.sh', ''],
      ['tests/step-02/task-1.test.ts', passing],
      ['workspace/tests/step-02/task-1.test.ts', passing],
      ['workspace/vitest.config.ts', 'throw new Error("This must not be loaded.");'],
      ['workspace/tsconfig.json', '{ "extends": "./nowhere.json" }'],
      ['workspace/.lab/progress.json', claims],
    ]),
  );

  const withCrlf = new Map([...serviceAfter('5.2')].map(([path, text]) => [path, text.replaceAll('\n', '\r\n')]));
  writeZip(join(folder, 'zipped.ZIP'), [
    ...under('My lab/workspace', withCrlf),
    ...under('My lab/workspace/.lab/backups/0001/files', serviceAfter(undefined)),
    ['__MACOSX/My lab/workspace/src/._app.ts', '\0\0'],
    ['My lab/workspace/node_modules/express/package.json', '{ "name": "express", "main": "broken.js" }'],
  ]);
  const before = [readTree(folder), readdirSync(folder, { recursive: true })];

  const { rows, out, stdout } = await grade([folder, '--steps', '1-6', '--seed', '7']);

  const marks = Object.values(rows).map((row) => [
    row.name,
    row.score,
    row.max_score,
    core.map(({ id }) => row[id]).join(' '),
  ]);
  expect(marks).toEqual([
    ['edited checks', '1', '31', '1 0 0 0 0 0 0 0 0 0 0 0 0'],
    ['endless loop', '10', '31', '0 2 2 3 3 0 0 0 0 0 0 0 0'],
    ['finished', '31', '31', '1 2 2 3 3 3 2 2 2 2 2 3 4'],
    ['halfway', '19.5', '31', '1 2 2 3 3 3 2 2 1.5 0 0 0 0'],
    ['syntax error', '3', '31', '0 0 0 0 3 0 0 0 0 0 0 0 0'],
    ['untouched', '0', '31', '0 0 0 0 0 0 0 0 0 0 0 0 0'],
    ['zipped', '31', '31', '1 2 2 3 3 3 2 2 2 2 2 3 4'],
  ]);
  expect(rows['endless loop'].note).toMatch(/^1\.1 could not be checked\. .*endless loop/);
  expect(rows['syntax error'].note).toMatch(/Your code does not load.* \(src\/app\.ts:\d+\)$/);
  expect(stdout).toContain('Grading 7 submissions on 13 tasks, with seed 7.');
  expect([readTree(folder), readdirSync(folder, { recursive: true })]).toEqual(before);

  const own = await check('4.2 --seed 7', { workspace: join(folder, 'halfway') });
  const essence = ({ status, score, checks }) => ({
    status,
    score,
    checks: checks.map(({ name, message, exchange }) => [name, message, exchange?.request]),
  });
  const graded = JSON.parse(read(out, 'results/halfway.json'));
  expect(graded).toMatchObject({ version: 1, seed: 7, passed: false });
  expect(essence(graded.tasks.find(({ id }) => id === '4.2'))).toEqual(essence(own));
  expect(read(out, 'results/halfway.xml')).toContain(
    '<testsuite name="4.2 Replace a course with PUT" tests="5" failures="1" errors="0" skipped="0">',
  );
});

test('what cannot be graded gets a row with the reason, and spoils nothing', async () => {
  const folder = tempFolder();
  const at = (name) => join(folder, name);
  const good = serviceAfter('1.1');
  const outside = tempFolder();
  writeTree(outside, good);
  writeTree(at('good'), good);
  writeZip(at('Good.zip'), good);
  mkdirSync(at('empty'));
  mkdirSync(at('linked'));
  symlinkSync(join(outside, 'src'), at('linked/src'), 'junction');
  writeTree(at('clone'), under('solution/core', good));
  writeTree(at('two'), new Map([...under('a', good), ...under('b', good)]));
  writeZip(at('uploaded/workspace.zip'), good);
  writeZip(at('wrapped.zip'), [['inner.zip', readFileSync(at('Good.zip'))]]);
  writeZip(
    at('class.zip'),
    ['a.zip', 'b.zip'].map((name) => [name, readFileSync(at('Good.zip'))]),
  );
  writeTree(at('renamed'), new Map([...under('workspace', good), ...under('workspace-final', good)]));
  write(at('essay.pdf'), '%PDF');
  write(at('packed.rar'), 'Rar!');
  write(at('cut.zip'), 'PK\x03\x04');
  writeZip(at('escape.zip'), [...good, ['../escaped.ts', '']]);
  writeZip(at('bomb.zip'), [...good, ['src/large.ts', Buffer.alloc(21 * 2 ** 20)]]);
  writeTree(at('exits'), serviceAfter('1.1', { find: HEALTH, replace: 'process.exit(0);' }));
  writeTree(at('killed'), serviceAfter('1.1', { find: HEALTH, replace: "process.kill(process.pid, 'SIGKILL');" }));
  writeTree(
    at('nosy'),
    serviceAfter('1.1', { find: HEALTH, replace: "res.json({ status: process.env.SECRET ?? 'ok' });" }),
  );

  const { rows } = await grade([...readdirSync(folder).map(at), at('missing'), '--steps', '1', '--jobs', '1'], {
    env: { SECRET: 'leaked' },
  });

  const notes = {
    bomb: 'more than 20 MB of code',
    clone: 'Git ignores workspace/',
    class: 'If it is a whole class, unpack it',
    cut: 'it is cut off, or is no ZIP',
    'essay.pdf': 'Hand in the whole workspace folder',
    empty: 'It is empty.',
    escape: 'would escape its folder',
    exits: 'process.exit(0)',
    killed: 'ended suddenly',
    linked: 'It is empty.',
    missing: 'There is no such folder or file.',
    'packed.rar': 'neither a folder nor a .zip file',
    two: 'more than one workspace: a/ and b/',
  };
  for (const [name, note] of Object.entries(notes))
    expect(rows[name]).toMatchObject({ score: '0', note: expect.stringContaining(note) });
  const others = Object.values(rows).filter(({ name }) => !notes[name]);
  expect(others.map(({ name, score, note }) => [name, score, note])).toEqual([
    ['good', '1', expect.stringMatching(/\/good\.$/)],
    ['Good (2)', '1', expect.stringMatching(/\/Good\.zip\.$/)],
    ['nosy', '1', ''],
    ['renamed', '1', 'workspace/ was graded, and not workspace-final/.'],
    ['uploaded', '1', ''],
    ['wrapped', '1', ''],
  ]);
  expect(existsSync(at('escaped.ts'))).toBe(false);
});

fullTest('past its time, a submission keeps the marks that it has', async () => {
  const folder = join(tempFolder(), 'slow');
  const waits = {
    file: 'src/courses/validation.ts',
    find: 'export const',
    replace: 'await new Promise(() => setInterval(() => {}, 100));\nexport const',
  };
  writeTree(folder, serviceAfter('3.1', waits));

  const { rows } = await grade([folder, '--steps', '1,3', '--timeout', '9']);

  expect(rows.slow).toMatchObject({ '1.1': '1', '3.1': '0', note: expect.stringContaining('used up its 9 s') });
});

test.each([
  ['--steps 6-1', 'Write one like 1-6'],
  ['--steps 1-99', 'There is no step "99". Did you mean 14?'],
  ['--jobs 0', 'a whole number from 1 to 64'],
  ['--out one/src', 'neither empty nor the output'],
  ['--out one/grades', 'overlap'],
])('%s is refused', async (flags, message) => {
  const cwd = tempFolder();
  writeTree(join(cwd, 'one'), serviceAfter('1.1'));

  const { code, stderr } = await lab(['grade', 'one', '--out', 'grades', ...flags.split(' ')], { cwd });

  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(readdirSync(cwd)).toEqual(['one']);
});

test('a list of steps is the tasks in its ranges, and any other text is refused by name', () => {
  const step = fc.integer({ min: 1, max: 14 });
  const ranges = fc.array(
    fc.tuple(step, step).filter(([first, last]) => first < last),
    { minLength: 1 },
  );

  fc.assert(
    fc.property(ranges, (list) => {
      const wanted = course.tasks.filter((task) =>
        list.some(([first, last]) => task.step >= first && task.step <= last),
      );
      expect(selectSteps(course, list.map((range) => range.join('-')).join(', '))).toEqual(wanted);
    }),
    { seed: 6 },
  );
  fc.assert(
    fc.property(
      fc.string().filter((text) => /[^\d\s,-]/.test(text)),
      (text) => {
        expect(() => selectSteps(course, text)).toThrow(/is not a list of steps|There is no step/);
      },
    ),
    { seed: 6 },
  );
});

test("feedback shows a failed request's path before its cause, and only check --json has the whole trace", async () => {
  const workspace = workspaceAfter('1.1', [{ find: HEALTH, replace: "throw new Error('Not yet');" }]);
  const [gradescope, summary] = ['results.json', 'summary.md'].map((name) => join(tempFolder(), name));

  const { out } = await grade([workspace, '--steps', '1', '--gradescope', gradescope, '--summary', summary]);
  const own = await check('1.1 --seed 7', { workspace });
  const explained = JSON.parse((await lab(['explain', '1.1', '--json'], { workspace })).stdout);

  for (const text of [JSON.parse(read(gradescope)).tests[0].output, read(summary)])
    expect(text).toMatch(
      /got 500\.\s+> GET \/health\n.*GET \/health +src\/app\.ts:\d+ +threw Error\n.*< 500 .*\n\n +Your code threw Error: Not yet/s,
    );
  const [graded] = JSON.parse(read(out, 'results/workspace.json')).tasks[0].checks;
  expect(graded.exchange.path).toEqual(own.checks[0].exchange.path);
  expect(graded).not.toHaveProperty('trace');
  const pathsIn = ({ checks }) => checks[0].trace.events.map(({ request, path }) => [request.path, path]);
  expect(pathsIn(own)).toEqual([['/health', graded.exchange.path]]);
  expect(pathsIn(own)).toEqual(pathsIn(explained.tasks[0]));
});
