import { describe, expect, test } from 'vitest';
import { fullTest } from './support/install.ts';
import { check, lab, plainVitest, read, workspaceAfter } from './support/lab.ts';

const answer = "res.json({ status: 'ok' });";
const inHandler = (code) => ({ find: answer, replace: `${code}\n${answer}` });
const atTop = (code) => ({ find: 'export interface', replace: `${code}\nexport interface` });
const lineOf = (workspace, file, text) =>
  read(workspace, file)
    .split('\n')
    .findIndex((line) => line.includes(text)) + 1;

describe('code that does not load', () => {
  test.each([
    ['a syntax error', inHandler('const = 1;'), 'src/app.ts', 'const = 1', 'Expected identifier'],
    ['a mistyped file', { find: 'http/docs.ts', replace: 'http/dosc.ts' }, 'src/app.ts', 'dosc', 'no such file'],
    ['a mistyped package', { find: "'express'", replace: "'expres'" }, 'src/app.ts', 'expres', 'no package "expres"'],
    [
      'an import that is not exported',
      { file: 'src/courses/routes.ts', find: 'export function', replace: 'function' },
      'src/app.ts',
      'import { mapCourseRoutes',
      'has no `export` before it',
    ],
    [
      'no export of createApp',
      { find: 'export function', replace: 'function' },
      'src/app.ts',
      'function createApp',
      'must export `createApp`',
    ],
    ['a throw at the top', atTop('JSON.parse("{");'), 'src/app.ts', 'JSON.parse', 'SyntaxError'],
    [
      'app.listen in createApp',
      { find: 'return app;', replace: 'app.listen(3000);\nreturn app;' },
      'src/app.ts',
      'app.listen',
      'belongs in src/server.ts',
    ],
    ['listen at the top', atTop('express().listen(3000);'), 'src/app.ts', '.listen', 'belongs in src/server.ts'],
  ])('%s: the file, the line and a code frame, with no stack', async (_name, edit, file, culprit, cause) => {
    const workspace = workspaceAfter('1.1', [edit]);

    const { code, status, score, message } = await check('1.1', { workspace });

    const line = lineOf(workspace, file, culprit);
    expect({ code, status, score }).toEqual({ code: 1, status: 'error', score: 0 });
    expect(message).toContain(cause);
    expect(message).toContain(`${file}:${line}`);
    expect(message).toMatch(new RegExp(`> +${line} \\| `));
    expect(message).not.toMatch(/node_modules|tests.support|\n\s+at /);
  });

  test('createApp that returns nothing is named', async () => {
    const workspace = workspaceAfter('1.1', [{ find: 'return app;', replace: '' }]);

    expect(await check('1.1', { workspace })).toMatchObject({
      status: 'error',
      message: expect.stringContaining('return app'),
    });
  });

  test('a task that needs none of the broken code keeps its pass', async () => {
    const { json } = await check('2.3 3.1 3.2', { workspace: workspaceAfter('3.2', [inHandler('const = 1;')]) });

    expect(json.tasks.map(({ status }) => status)).toEqual(['error', 'passed', 'error']);
  });

  test('a port that a check opens while the code loads is not held against the code', async () => {
    // Node itself makes this call, so none of the learner's lines is in its stack, as with a check's.
    const opensPort = `const probe = (await import('node:net')).createServer();
      await new Promise((resolve) => setImmediate(probe.listen.bind(probe, 0, '127.0.0.1', resolve)));
      probe.close();`;

    expect((await check('1.1', { workspace: workspaceAfter('1.1', [atTop(opensPort)]) })).status).toBe('passed');
  });

  fullTest('code that needs 3 s to load passes', async () => {
    const workspace = workspaceAfter('5.2', [atTop('for (const end = Date.now() + 3000; Date.now() < end; );')]);

    expect((await check('1.1 5.2', { workspace })).json.passed).toBe(true);
  });
});

describe('code that would end the service', () => {
  test.each([
    ['in a handler', inHandler('process.exit(0);')],
    ['at the top', atTop('process.exit(0);')],
    ['in a try block, with a right answer after it', inHandler('try { process.exit(0); } catch {}')],
  ])('process.exit(0) %s is an error', async (_name, edit) => {
    const workspace = workspaceAfter('1.1', [edit]);

    const { code, status, message } = await check('1.1', { workspace });

    expect({ code, status }).toEqual({ code: 1, status: 'error' });
    expect(message).toContain('process.exit(0)');
    expect(message).toContain(`src/app.ts:${lineOf(workspace, 'src/app.ts', 'process.exit')}`);
  });

  test.each(['process.reallyExit(0);', "process.kill(process.pid, 'SIGKILL');"])('%s is an error', async (code) => {
    const { status, message } = await check('1.1', { workspace: workspaceAfter('1.1', [inHandler(code)]) });

    expect(status).toBe('error');
    expect(message).toContain('ended suddenly');
  });

  test.each([
    ['an unhandled rejection', inHandler("Promise.reject(new Error('lost'));"), 'nothing handled it'],
    ['an unhandled rejection at the top', atTop("Promise.reject(new Error('lost'));"), 'nothing handled it'],
    ['a throw in a callback', inHandler("setImmediate(() => { throw new Error('lost'); });"), 'would crash'],
  ])('%s does not pass, under the lab or plain Vitest, and names its line', async (_name, edit, cause) => {
    const workspace = workspaceAfter('1.1', [edit]);
    const place = `src/app.ts:${lineOf(workspace, 'src/app.ts', 'lost')}`;

    const { status, message } = await check('1.1', { workspace });
    const plain = await plainVitest('1.1', workspace);

    expect(status).toBe('error');
    expect(message).toContain(cause);
    expect(message).toContain(place);
    expect(plain).toMatchObject({ code: 1, stderr: expect.stringContaining(place) });
  });
});

describe('output', () => {
  const chatty = inHandler("console.log('asked for', _req.path); process.stdout.write('\\x1b[2Jraw\\n');");

  test('stays out of --json, and belongs to the check that caused it', async () => {
    const { code, checks } = await check('1.1', { workspace: workspaceAfter('1.1', [chatty]) });

    expect(code).toBe(0);
    expect(checks.map(({ output }) => output)).toEqual(['asked for /health\n\x1b[2Jraw', undefined]);
  });

  test('appears under that check, with no escape codes', async () => {
    const { stdout } = await lab(['check', '1.1'], { workspace: workspaceAfter('1.1', [chatty]) });

    expect(stdout).toMatch(/✓ answers GET \/health.*\n +│ asked for \/health\n +│ raw\n +✓ still/);
  });

  test('is capped', async () => {
    const flood = inHandler("for (let i = 0; i < 20000; i++) console.log('x'.repeat(100));");

    const { status, checks } = await check('1.1', { workspace: workspaceAfter('1.1', [flood]) });

    expect(status).toBe('passed');
    expect(checks[0].output).toMatch(/^[x\n]{99990,100000}\n… cut off after 100000 characters/);
  });
});

describe('step 5', () => {
  const file = 'tests/lifecycle.test.ts';

  test('says so when the service itself fails step 4', async () => {
    const edit = { file: 'src/courses/routes.ts', find: 'courses.remove', replace: 'courses.find' };

    const { json } = await check('5', { workspace: workspaceAfter('5.2', [edit]) });

    for (const { status, score, checks } of json.tasks) {
      expect({ status, score }).toEqual({ status: 'failed', score: 0 });
      expect(checks[0].message).toContain('The service itself does not pass step 4');
    }
  });

  test("a failing life-cycle test shows the learner's own line", async () => {
    const workspace = workspaceAfter('5.2', [{ file, find: 'toBe(201)', replace: 'toBe(202)' }]);

    const { failure } = await check('5.2', { workspace });

    expect(failure).toMatch(/Expected +202\n +Found +201/);
    expect(failure).toContain(`${file}:${lineOf(workspace, file, '202')}`);
  });

  test('a life-cycle test that waits for ever is stopped once, at the line where it waits', async () => {
    const edit = { file, find: 'const revised', replace: 'await new Promise(() => {});\n  const revised' };
    const workspace = workspaceAfter('5.2', [edit]);

    const { status, failure } = await check('5.2', { workspace });

    expect(status).toBe('failed');
    expect(failure).toContain('It did not finish in 3 s.');
    expect(failure).toContain(`${file}:${lineOf(workspace, file, 'new Promise')}`);
  });

  test('a course that is invalid on purpose is not blamed for a wrong expectation', async () => {
    const workspace = workspaceAfter('5.2', [{ file, find: 'toBe(400)', replace: 'toBe(422)' }]);

    const { failure } = await check('5.2', { workspace });

    expect(failure).toContain(`${file}:${lineOf(workspace, file, '422')}`);
    expect(failure).not.toContain('validator');
  });

  test("a slip in the .http file is shown at its line, and without the service's own lines", async () => {
    const edit = { file: 'CourseCatalog.http', find: '"level": "advanced",\n', replace: '"level": "advanced"\n' };
    const workspace = workspaceAfter('5.1', [edit]);

    const { stdout } = await lab(['check', '5.1'], { workspace });

    expect(stdout).toContain(`CourseCatalog.http:${lineOf(workspace, edit.file, '"level"')}`);
    expect(stdout).toContain('< 400 Bad Request');
    expect(stdout).not.toContain('src/app.ts');
  });

  test('a life-cycle test that ends the process is an error', async () => {
    const edit = {
      file,
      find: 'const course =',
      replace: "test('leaves', () => { try { process.exit(0); } catch {} });\nconst course =",
    };

    expect(await check('5.2', { workspace: workspaceAfter('5.2', [edit]) })).toMatchObject({
      status: 'error',
      message: expect.stringContaining('process.exit'),
    });
  });
});
