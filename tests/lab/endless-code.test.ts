import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { onlyInFullRun } from './support/install.ts';
import { check, isAlive, plainVitest, read, startLab, tempFolder, workspaceAfter } from './support/lab.ts';

const answer = "res.json({ status: 'ok' });";

/** A workspace whose code starts a child process, and writes down both process ids. */
function tracked(id, edit) {
  const file = join(tempFolder(), 'pids');
  const prelude = `import { spawn } from 'node:child_process'; import { writeFileSync } from 'node:fs';
    const child = spawn(process.execPath, ['-e', 'setTimeout(() => {}, 120000)'], { stdio: 'ignore' });
    writeFileSync(${JSON.stringify(file)}, process.pid + ' ' + child.pid);\n`;
  const workspace = workspaceAfter(id, [{ find: 'import express', replace: `${prelude}import express` }, edit]);
  return {
    workspace,
    started: () => existsSync(file),
    survivors: () => read(file).split(' ').map(Number).filter(isAlive),
  };
}

describe('code that never ends', () => {
  onlyInFullRun();

  test.each([
    [
      'a loop in a handler',
      { find: answer, replace: 'while (true) {}' },
      /endless loop\.\nIt was stopped at src\/app\.ts:23\./,
    ],
    [
      'a loop at the top',
      { find: 'export interface', replace: 'while (true) {}\nexport interface' },
      /endless loop\.\nIt was stopped at src\/app\.ts:10\./,
    ],
    [
      'a loop that prints',
      { find: answer, replace: "for (;;) { console.log('again'); process.stdout.write('and'); }" },
      /endless loop/,
    ],
    [
      'a loop that fills the heap',
      { find: answer, replace: 'const all = []; for (;;) all.push(new Array(1e5).fill(1));' },
      /memory.*endless loop/,
    ],
    [
      'a loop that fills buffers',
      { find: answer, replace: 'const all = []; for (;;) all.push(Buffer.alloc(1e7, 1));' },
      /memory.*endless loop/,
    ],
    [
      'an await that never ends',
      { find: 'export interface', replace: 'await new Promise(() => {});\nexport interface' },
      /did not finish loading/,
    ],
  ])('%s is an error, and leaves no process behind', async (_name, edit, cause) => {
    const { workspace, survivors } = tracked('1.1', edit);

    const { code, status, score, message, json } = await check('1.1', { workspace });

    expect({ code, status, score }).toEqual({ code: 1, status: 'error', score: 0 });
    expect(message).toMatch(cause);
    expect(JSON.stringify(json).length).toBeLessThan(10_000);
    await expect.poll(survivors).toEqual([]);
  });

  test('plain Vitest stops a loop too', async () => {
    const { code, stderr } = await plainVitest(
      '1.1',
      workspaceAfter('1.1', [{ find: answer, replace: 'while (true) {}' }]),
    );

    expect(code).toBe(1);
    expect(stderr).toContain('endless loop');
  });

  test('a loop in the life-cycle test is an error', async () => {
    const edit = { file: 'tests/lifecycle.test.ts', find: 'const revised', replace: 'while (true) {}\nconst revised' };
    const { workspace, survivors } = tracked('5.2', edit);

    const { status, message } = await check('5.2', { workspace });

    expect(status).toBe('error');
    expect(message).toMatch(/endless loop\.\nIt was stopped at tests\/lifecycle\.test\.ts/);
    await expect.poll(survivors).toEqual([]);
  });

  test.each(['SIGINT', 'SIGKILL'])('nothing survives when the lab gets %s during a loop', async (signal) => {
    const { workspace, started, survivors } = tracked('1.1', { find: answer, replace: 'while (true) {}' });
    const { child, done } = startLab(['check', '1.1'], { workspace });
    await expect.poll(started).toBe(true);

    child.kill(signal);
    await done;

    await expect.poll(survivors).toEqual([]);
  });

  test('nothing survives when the lab gets SIGKILL while the code is only waiting', async () => {
    const { workspace, started, survivors } = tracked('1.1', { find: answer, replace: '' });
    const { child, done } = startLab(['check', '1.1'], { workspace });
    await expect.poll(started).toBe(true);

    child.kill('SIGKILL');
    await done;

    await expect.poll(survivors).toEqual([]);
  });

  test('a process that passing code has started is ended', async () => {
    const { workspace, survivors } = tracked('1.1', { find: answer, replace: answer });

    expect((await check('1.1', { workspace })).status).toBe('passed');
    await expect.poll(survivors).toEqual([]);
  });

  test('a handler that never answers fails, and only the first request is waited for in full', async () => {
    const silent =
      "app.use((req, res) => { let ticks = 0; const timer = setInterval(() => ticks++, 100); res.on('close', () => { clearInterval(timer); console.log(ticks); }); });";
    const workspace = workspaceAfter('2.2', [{ find: 'app.use(express.json());', replace: silent }]);

    const { json } = await check('2.1 2.2', { workspace });

    const checks = json.tasks.flatMap((task) => task.checks);
    expect(json.tasks.map(({ status }) => status)).toEqual(['failed', 'failed']);
    for (const { message } of checks) expect(message).toContain('was never answered');
    // Timer ticks, as the client counts them, and not time.
    const waits = checks.flatMap(({ output }) => output?.split('\n').map(Number) ?? []);
    expect(waits.length).toBeGreaterThanOrEqual(4);
    expect(waits.filter((ticks) => ticks > 10)).toHaveLength(1);
  });
});
