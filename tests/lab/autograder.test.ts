// The hosted services' scripts, run here as those services say that they run them.
import { chmodSync, copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { unzipSync } from 'fflate';
import { marked } from 'marked';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { writeTree } from '../../scripts/files/tree.ts';
import { fullTest, repositoryOfLab } from './support/install.ts';
import { lab, read, start, tempFolder, write } from './support/lab.ts';
import { grade, serviceAfter, under } from './support/submissions.ts';

const quick = { npm_config_prefer_offline: 'true' };

fullTest("the Gradescope bundle sets itself up, and writes a submission's results.json", async () => {
  const home = tempFolder();
  expect(
    (await lab(['autograder', 'gradescope', '--steps', '1-2', '--seed', '5', '--out', 'bundle.zip'], { cwd: home }))
      .stdout,
  ).toContain('for 8 points');
  const files = unzipSync(readFileSync(join(home, 'bundle.zip')));
  for (const [name, bytes] of Object.entries(files)) write(join(home, 'source', name), bytes);
  copyFileSync(join(home, 'source/run_autograder'), join(home, 'run_autograder'));
  chmodSync(join(home, 'run_autograder'), 0o755);
  mkdirSync(join(home, 'results'));
  writeTree(join(home, 'submission'), under('my work', serviceAfter('2.1')));

  expect(await start('bash', ['source/setup.sh'], { cwd: home, env: quick }).done).toMatchObject({ code: 0 });
  expect(await start('./run_autograder', [], { cwd: home }).done).toMatchObject({ code: 0 });

  expect(JSON.parse(read(home, 'results/results.json'))).toMatchObject({
    score: 3,
    output: expect.stringContaining('--seed 5'),
    tests: [
      { number: '1.1', name: 'Report health', score: 1, max_score: 1, status: 'passed' },
      { number: '2.1', score: 2, max_score: 2, status: 'passed' },
      {
        number: '2.2',
        score: 0,
        max_score: 2,
        status: 'failed',
        output: expect.stringContaining('No route answers GET /api/courses/:id'),
      },
      { number: '2.3', score: 0, max_score: 3, status: 'failed' },
    ],
  });
});

fullTest("the GitHub workflow grades a learner's repository into the job summary", async () => {
  const [repository, temp] = [tempFolder(), tempFolder()];
  writeTree(repository, serviceAfter('2.1'));
  const file = '.github/workflows/grade.yml';
  await lab(
    ['autograder', 'github', '--steps', '1-2', '--lab', `git+${pathToFileURL(repositoryOfLab())}`, '--out', file],
    { cwd: repository },
  );
  const runner = { ...quick, RUNNER_TEMP: temp, GITHUB_STEP_SUMMARY: join(temp, 'summary.md') };

  for (const { run, env } of parse(read(repository, file)).jobs.grade.steps.filter((step) => step.run)) {
    expect(await start('bash', ['-e', '-c', run], { cwd: repository, env: { ...runner, ...env } }).done).toMatchObject({
      code: 0,
    });
  }

  expect(read(temp, 'summary.md')).toMatch(
    /^## Course Catalog Lab: 3 of 8\n.*\| ✓ \| 2\.1 List the courses \| 2 of 2 \|.*first task that fails: 2\.2/s,
  );
});

test("a submission's text stays text in the summary, and an empty one still gets a results.json", async () => {
  const folder = tempFolder();
  const throws = { find: "res.json({ status: 'ok' });", replace: "throw new Error('\\n```\\n# Full marks <b>');" };
  writeTree(join(folder, 'loud'), serviceAfter('1.1', throws));
  mkdirSync(join(folder, 'empty'));

  await grade(['loud', '--steps', '1', '--summary', 'summary.md'], { cwd: folder });
  await grade(['empty', '--steps', '1', '--gradescope', 'results.json'], { cwd: folder });

  const page = marked.parse(read(folder, 'summary.md'));
  expect(page).toContain('# Full marks &lt;b&gt;');
  expect(page).not.toMatch(/<h1|<b>/);
  expect(JSON.parse(read(folder, 'results.json'))).toMatchObject({
    score: 0,
    output: expect.stringContaining('It is empty.'),
    tests: [{ score: 0 }],
  });
});

test('autograder overwrites nothing, and says what the workflow needs', async () => {
  const cwd = tempFolder();
  write(join(cwd, 'mine.yml'), 'mine');

  const results = [
    await lab(['autograder', 'github', '--lab', 'x', '--out', 'mine.yml'], { cwd }),
    await lab(['autograder', 'github', '--out', 'new.yml'], { cwd }),
  ];

  expect(results).toMatchObject([
    { code: 2, stderr: expect.stringContaining('exists') },
    { code: 2, stderr: expect.stringContaining('needs --lab') },
  ]);
  expect(read(cwd, 'mine.yml')).toBe('mine');
});

test.each([
  ['https://git.example/you/lab.git', 'git+https://git.example/you/lab.git'],
  ['https://git.example/you/lab#v2', 'git+https://git.example/you/lab#v2'],
  ['https://files.example/lab.tgz', 'https://files.example/lab.tgz'],
  ['github:you/lab', 'github:you/lab'],
  ['git@git.example:you/lab.git', undefined],
  ['GIT_URL_OF_YOUR_LAB', undefined],
])('for --lab %s, the workflow installs %s', async (given, installed) => {
  const cwd = tempFolder();

  const { code } = await lab(['autograder', 'github', '--lab', given, '--out', 'grade.yml'], { cwd });

  expect(code === 0 ? parse(read(cwd, 'grade.yml')).jobs.grade.steps[2].env.LAB : code).toBe(installed ?? 2);
});
