import { existsSync, lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  check,
  copyOfLab,
  isWindows,
  lab,
  plainVitest,
  read,
  root,
  start,
  tempFolder,
  workspaceAfter,
} from './support/lab.ts';

const routes = 'src/courses/routes.ts';
const sendsUndefined = {
  file: routes,
  find: "send(res, problem(404, 'No course has this id.'))",
  replace: 'void res.json(course)',
};

describe('check', () => {
  test('an untouched workspace fails every task, scores 0, and says what to build', async () => {
    const workspace = join(tempFolder(), 'new');

    const { code, json, failure } = await check('6', { workspace });

    expect(code).toBe(1);
    expect(json.tasks.map(({ status, score }) => [status, score])).toEqual(Array(13).fill(['failed', 0]));
    expect(failure).toContain('No route answers GET /health');
    expect(lstatSync(join(workspace, 'node_modules')).isSymbolicLink()).toBe(true);
  });

  test('the finished core lab passes step 6, and is told of the finish line', async () => {
    const { code, stdout } = await lab(['check', '6'], { workspace: workspaceAfter('5.2') });

    expect(stdout).toContain('13 of 13 tasks pass.');
    expect(stdout).toContain('finish line');
    expect(stdout).toContain('Step 6  Recap');
    expect(code).toBe(0);
  });

  test('--json has the fixed shape, with partial credit', async () => {
    const { code, json } = await check('TestStep2Task2 --seed 48213', {
      workspace: workspaceAfter('2.2', [sendsUndefined]),
    });

    expect(code).toBe(1);
    expect(json).toMatchObject({
      version: 1,
      seed: 48213,
      passed: false,
      tasks: [
        {
          id: '2.2',
          title: 'Get one course',
          status: 'failed',
          score: 0.5,
          checks: [{ status: 'passed' }, { status: 'failed', message: expect.stringContaining('Expected status 404') }],
        },
      ],
    });
  });

  test.skipIf(isWindows)('a failure, through run-test.sh, reads as it should', async () => {
    const home = copyOfLab();
    workspaceAfter('2.2', [sendsUndefined], join(home, 'workspace'));

    const { code, stdout } = await start('./run-test.sh', ['2-2', '--seed', '48213'], { cwd: home }).done;

    expect(code).toBe(1);
    expect(stdout).toMatchInlineSnapshot(`
      "Task 2.2  Get one course                                      1 of 2 checks pass

        ✓ answers with the course that has this id
        ✗ answers 404 as a problem for an unknown or malformed id

          Expected status 404, got 200 with an empty body.
          \`courses.find\` gave \`undefined\`, which means that no course has this id, and
          the answer was 200 all the same. The answer must depend on that value.

          > GET /api/courses/1d34f50d-98c3-476c-ab49-5ef9ddceac11
            1  express.json          src/app.ts:16             called next()
            2  GET /api/courses/:id  src/courses/routes.ts:12  answered 200
                 courses.find("1d34f50d…") → undefined
                 at src/courses/routes.ts:14
                   const course = await courses.find(req.params.id);
                 > if (!course) return void res.json(course);
          < 200 OK

          In full   ./lab explain 2.2
          Try it    ./lab try 2.2
          Edit      workspace/src/courses/routes.ts
          Stuck?    ./lab hint 2.2                                          seed 48213
      "
    `);
  });

  test('a seed gives the same data again, and another seed gives other data', async () => {
    const workspace = workspaceAfter('2.2', [sendsUndefined]);
    const pathFor = async (seed) => (await check(`2.2 --seed ${seed}`, { workspace })).checks[1].exchange.request.path;

    const first = await pathFor(7);

    expect(await pathFor(7)).toBe(first);
    expect(await pathFor(8)).not.toBe(first);
  });

  test('with no task it checks the current one, and moves on after a pass', async () => {
    const workspace = workspaceAfter('1.1');

    const first = await lab(['check'], { workspace });
    const second = await lab(['check'], { workspace });

    expect(first).toMatchObject({ code: 0, stdout: expect.stringMatching(/Task 1\.1[\s\S]*Next +Task 2\.1/) });
    expect(second).toMatchObject({ code: 1, stdout: expect.stringMatching(/^Task 2\.1/) });
  });

  test('--solution checks the reference, and makes no workspace', async () => {
    const cwd = tempFolder();

    expect(await check('4.2 --solution', { cwd })).toMatchObject({ code: 0, status: 'passed', score: 1 });
    expect(readdirSync(cwd)).toEqual([]);
  });

  test('a reference folder can be checked, and nothing is written to it', async () => {
    const workspace = join(root, 'solution/core');

    expect((await check('1.1', { workspace })).code).toBe(0);
    expect(existsSync(join(workspace, '.lab'))).toBe(false);
  });

  test.each([
    [['check', '2.9'], 'There is no task "2.9". Did you mean 2.3?'],
    [['check', 'al'], 'Did you mean all?'],
    [['check', '1.1', '--seed', 'abc'], '"abc" is not a seed'],
    [['check', '--jsno'], 'Did you mean --json?'],
    [['chekc'], /Did you mean .*lab(\.cmd)?'? check\?/],
    [['stauts'], 'status?'],
    [['stat'], 'status?'],
    [['hint', '6'], 'Step 6 is a recap'],
    [['serve', '4700'], /Usage: .* serve \[--port <n>\]/],
    [['grade', 'class'], /Usage: .* grade <submissions\.\.\.> --out <dir> \[--steps/],
    [['join', 'http://localhost/abcd', '--name', 'Ana', 'Lopez'], 'needs straight quotes'],
    [['2.1'], 'check 2.1?'],
    [['serve', '--port', '0'], 'A port is a whole number'],
  ])('%j is wrong usage', async (args, message) => {
    const cwd = tempFolder();

    const { code, stdout, stderr } = await lab(args, { cwd });

    expect(stderr).toMatch(message);
    expect({ code, stdout, made: readdirSync(cwd) }).toEqual({ code: 2, stdout: '', made: [] });
  });
});

describe('plain Vitest, on its stock pool', () => {
  const tellsItsWorker = {
    find: 'const app = express();',
    replace: 'const app = express(); console.log(process.argv[1]);',
  };

  test('passes what the lab passes, which runs it in a spare worker', async () => {
    const workspace = workspaceAfter('2.2', [tellsItsWorker]);

    const [own, plain] = [await check('2.2', { workspace }), await plainVitest('2.2', workspace)];

    expect([own.code, plain.code]).toEqual([0, 0]);
    expect(own.checks[0].output).toContain('spare-worker.mjs');
    expect(plain.stdout).toContain('forks.js');
  });

  test('fails what the lab fails, with the same message and the same data', async () => {
    const workspace = workspaceAfter('2.2', [sendsUndefined]);

    const own = await check('2.2 --seed 5', { workspace });
    const plain = await plainVitest('2.2', workspace, { LAB_SEED: '5' });

    expect(plain.code).toBe(1);
    expect(plain.stderr).toContain(own.failure);
    expect(plain.stderr).toContain(`> GET ${own.checks[1].exchange.request.path}`);
  });

  test('makes a missing workspace from the starter', async () => {
    const workspace = join(tempFolder(), 'new');

    const { code, stderr } = await plainVitest('1.1', workspace);

    expect(code).toBe(1);
    expect(stderr).toContain('No route answers GET /health');
    expect(read(workspace, 'src/app.ts')).toContain('TODO 1.1');
  });
});
