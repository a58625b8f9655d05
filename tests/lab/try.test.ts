import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { freePort } from '../../scripts/system/ports.ts';
import { contentOf, run } from './support/commands.ts';
import { fullTest } from './support/install.ts';
import {
  copyOfLab,
  isAlive,
  isWindows,
  lab,
  read,
  startLab,
  tempFolder,
  unwrapped,
  workspaceAfter,
  write,
} from './support/lab.ts';
import { browserTest, newPage } from './support/needs.ts';
import { request, startWeb } from './support/workshop.ts';

const health = (code) => workspaceAfter('1.1', [{ find: "res.json({ status: 'ok' });", replace: code }]);

async function serve(workspace) {
  const port = await freePort();
  const started = startLab(['serve', '--port', String(port)], { workspace });
  await expect.poll(() => started.seen.stdout).toContain('listening');
  const courses = async () => (await request('GET', `http://127.0.0.1:${port}/api/courses`)).body;
  return { ...started, port, courses };
}

describe('with no service running', () => {
  test('it shows the exchange of the current task, and says that the answer is the one from before', async () => {
    const { code, stdout, said } = await run(workspaceAfter(), 'try');

    expect(code).toBe(0);
    expect(stdout).toContain('  > GET /health\n  < 404 Not Found\n');
    expect(said).toContain('the lab starts a fresh copy');
    expect(said).toContain('✗ After the task it should be: 200, body has "status": "ok"');
    expect(said).toContain('This is still the answer from before the task.');
  });

  test('it names the part of an answer that is wrong', async () => {
    const { said } = await run(health("res.json({ status: 'fine' });"), 'try 1.1');

    expect(said).toContain('This part is not true yet: body has "status": "ok"');
    expect(said).toContain('The request does not yet get the answer');
  });

  test('it fetches an id', async () => {
    const { code, stdout } = await run(workspaceAfter('2.2'), 'try 2.2');

    expect(code).toBe(0);
    expect(stdout).toMatch(/> GET \/api\/courses\/([\da-f-]{36})\n[\s\S]*"id": "\1"/);
    expect(stdout).toContain('Both requests get the answer that the task asks for.');
  });

  test('it says which request should have given the id', async () => {
    const { code, said } = await run(workspaceAfter('1.1'), 'try 2.2');

    expect(code).toBe(1);
    expect(said).toContain('could not get the id of a course: GET /api/courses answered 404 Not Found.');
    expect(said).toContain('So far, no request gets the answer that the task asks for.');
  });

  test('it fetches a token for each role, and leaves the workspace as it was', async () => {
    const workspace = workspaceAfter('12.2');
    await run(workspace, 'status');
    const before = contentOf(workspace);

    const { stdout } = await run(workspace, 'try 12.2');

    expect(stdout).toMatch(/> authorization: Bearer ey\S+…\n {2}< 403[\s\S]*< 204/);
    expect(stdout).toContain('All 3 requests get the answer');
    expect(contentOf(workspace)).toEqual(before);
  });

  test('a task with no requests says what to do instead', async () => {
    const { code, said } = await run(workspaceAfter(), 'try 5.1');

    expect(code).toBe(0);
    expect(said).toMatch(/This task has no requests for the lab to send\..*lab(\.cmd)? http/);
  });

  test('a task that does not exist is refused', async () => {
    const { code, said } = await run(workspaceAfter(), 'try 2.9');

    expect(code).toBe(2);
    expect(said).toContain('Did you mean');
  });
});

describe('with the service running', () => {
  test('it uses the one that serve runs, adds a token, and leaves the stored courses as they were', async () => {
    const workspace = workspaceAfter('12.2');
    const { port, courses } = await serve(workspace);
    const before = await courses();

    const { said } = await run(workspace, 'try 4.2');

    expect(said).toContain(`The requests go to your running service, at http://127.0.0.1:${port}.`);
    expect(said).toContain("the lab has added an admin's");
    expect(said).toContain('All 3 requests get the answer');
    expect(before.length).toBeGreaterThan(0);
    expect(await courses()).toEqual(before);
  });

  test('it names a course that it cannot delete, and creates none for requests that only read', async () => {
    const workspace = workspaceAfter('4.1');
    const { courses } = await serve(workspace);
    const before = await courses();

    await run(workspace, 'try 2.2');
    expect(await courses()).toEqual(before);

    const { said } = await run(workspace, 'try 4.1');
    expect(said).toContain(`your catalog still has "${(await courses()).at(-1).title}"`);
  });

  test('it uses the one that the page runs', async () => {
    const workspace = workspaceAfter('1.1');
    const { service } = await startWeb(workspace);
    await expect.poll(() => request('GET', `${service}/health`).catch(() => ({}))).toMatchObject({ status: 200 });

    expect((await run(workspace, 'try 1.1')).said).toContain(`at http://127.0.0.1:${new URL(service).port}.`);
  });

  test("it takes neither another workspace's service, nor one that was killed", async () => {
    const workspace = workspaceAfter('1.1');
    const { child, done } = await serve(workspace);
    const other = workspaceAfter();
    cpSync(join(workspace, '.lab/serving'), join(other, '.lab/serving'), { recursive: true });

    expect((await run(other, 'try 1.1')).said).toMatch(/Your service is not running.*< 404/);

    child.kill('SIGKILL');
    await done;
    expect((await run(workspace, 'try 1.1')).said).toMatch(/Your service is not running.*< 200/);
    expect(readdirSync(join(workspace, '.lab/serving'))).toEqual([]);
  });

  test('requests that need a setting go to a copy, so the running service keeps its own', async () => {
    const workspace = workspaceAfter('10.2');
    const { port } = await serve(workspace);

    const { said } = await run(workspace, 'try 10.2');

    expect(said).toMatch(/need the setting CATALOG__DOCS__ENABLED=false.*< 404.*The request gets the answer/);
    expect((await request('GET', `http://127.0.0.1:${port}/openapi.json`)).status).toBe(200);
  });
});

describe('a broken service', () => {
  /** The handler writes its process id to a file, and then runs `code`. */
  function traced(code) {
    const file = join(tempFolder(), 'pid');
    const note = `process.getBuiltinModule('fs').writeFileSync(${JSON.stringify(file)}, String(process.pid));`;
    return { workspace: health(note + code), pid: () => (existsSync(file) ? Number(read(file)) : 0) };
  }

  test('that does not start is shown with its error', async () => {
    const { code, stderr } = await run(health('res.json({);'), 'try 1.1');

    expect(code).toBe(1);
    expect(stderr).toMatch(/^Your service ended as it started\.[\s\S]*app\.ts:\d+/);
  });

  test('that crashes is shown with what it printed', async () => {
    const { code, said } = await run(health("setImmediate(() => { throw new Error('Out of tea'); });"), 'try 1.1');

    expect(code).toBe(1);
    expect(said).toMatch(/GET \/health got no answer, because your service broke the connection\..*Error: Out of tea/);
  });

  test('that never gives way is given up on, and ended', async () => {
    const { workspace, pid } = traced('for (;;);');

    const { code, said } = await run(workspace, 'try 1.1');

    expect(code).toBe(1);
    expect(said).toContain('GET /health got no answer within 10 s.');
    expect(pid()).toBeGreaterThan(0);
    expect(isAlive(pid())).toBe(false);
  });

  test('is ended by Ctrl+C, which leaves no folder behind', async ({ skip }) => {
    skip(isWindows, 'Windows cannot send SIGINT');
    const { workspace, pid } = traced('for (;;);');
    const temp = tempFolder();
    const homes = () => readdirSync(temp).filter((name) => name.startsWith('course-catalog-run-'));
    const { child, done } = startLab(['try', '1.1'], { workspace, env: { TMPDIR: temp } });
    await expect.poll(pid).toBeGreaterThan(0);
    expect(homes()).toHaveLength(1);

    child.kill('SIGINT');

    expect((await done).code).toBe(130);
    await expect.poll(() => isAlive(pid())).toBe(false);
    expect(homes()).toEqual([]);
  });

  fullTest('that listens on another port is told which one to use', async () => {
    const edit = { file: 'src/server.ts', find: 'Number(process.env.PORT ?? 3000)', replace: '0' };

    const { code, said } = await run(workspaceAfter('1.1', [edit]), 'try 1.1');

    expect(code).toBe(1);
    expect(said).toContain('did not listen within 20 s. src/server.ts must listen on the port in the PORT variable.');
  });
});

browserTest('the page shows each request in full, also in a narrow window', async () => {
  const { origin } = await startWeb(workspaceAfter());
  const { page } = await newPage({ viewport: { width: 400, height: 800 } });
  await page.goto(`${origin}/tasks/4.2`);

  const block = page.locator('#read pre', { hasText: '# After: 204' });

  expect(await block.locator('.hljs-keyword').allTextContents()).toEqual(['PUT', 'GET', 'PUT']);
  expect(await block.evaluate((pre) => pre.scrollWidth - pre.clientWidth)).toBe(0);
});

test('verify catches a lesson that says what does not happen', async () => {
  const home = copyOfLab();
  const file = join(home, 'steps/01-baseline/task-1.md');
  const requests = [
    '### Wrong before\n# Before: 500\n# After: 200\nGET /health',
    '### Wrong after\n# Before: 404\n# After: 200, body has "fine"\n# Later: 200\nGET /health',
    '### Shows nothing\n# Before: 200\n# After: 2xx\nGET /openapi.json',
    '### Changes later\n# Before and after: 404\nGET /ready',
  ];
  write(file, read(file).replace('GET /health\n```', `GET /health\n\n${requests.join('\n\n')}\n\`\`\``));

  const { code, stdout } = await lab(['verify', '1.1', '--quick'], { home });

  expect(code).toBe(1);
  expect(unwrapped(stdout).split('Rule 6: ').slice(1)).toEqual(
    [
      'Before the task, the request "Wrong before" does not get what "Try it" says: 500. It gets: 404',
      'Before the task, the request "Shows nothing" already gets what "After:" says.',
      'After the task, the request "Wrong after" does not get what "Try it" says: body has "fine".',
      'For task 1.1, on the finished service, the request "Changes later" does not get what "Try it" says: 404.',
    ].map((message) => expect.stringContaining(message)),
  );
});
