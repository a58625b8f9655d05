import { existsSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isListening } from '../../scripts/system/ports.ts';
import { lab, read, series, task, tempFolder, write } from './support/lab.ts';
import { browserTest, newPage, violationsIn } from './support/needs.ts';
import { workspaceAt } from './support/terminal.ts';
import { joinClass, request, startBoard, startWeb } from './support/workshop.ts';

const MARKUP = '<img src=x onerror=alert(1)>';
const sees = (page, selector, text) => page.locator(selector).filter({ hasText: text }).first().waitFor();
const tab = (page, name) => page.getByRole('tab', { name }).click();
const press = (page, name) => page.getByRole('button', { name }).click();

browserTest('a learner goes from red, through a hint, to green, and the board sees each part of it', async () => {
  const workspace = join(tempFolder(), 'workspace');
  const board = await startBoard();
  await joinClass(board, workspace, MARKUP);
  const { origin } = await startWeb(workspace);
  const [{ page, troubles }, instructor] = [await newPage({ viewport: { width: 1360, height: 800 } }), await newPage()];
  await instructor.page.goto(board.board);

  await page.goto(origin);
  await sees(page, 'h1', 'Baseline');
  expect(await violationsIn(page)).toEqual([]);
  await page.getByRole('link', { name: 'Start task 1.1' }).click();
  await sees(page, '#checks', /Request.*GET \/health.*Response.*404 Not Found.*No route answers GET \/health/s);
  expect(page.url()).toBe(`${origin}/tasks/1.1`);
  expect(await page.locator('#read .hljs-string').count()).toBeGreaterThan(0);
  expect(await violationsIn(page)).toEqual([]);
  await sees(page, '#checks .path', /express\.json src\/app\.ts:\d+ called next\(\).*No route matches/s);
  await press(page, 'Show in full');
  await sees(page, '#checks .trace', /GET \/health → 404.*x-powered-by: Express/s);
  expect(await violationsIn(page)).toEqual([]);
  await sees(instructor.page, '[data-task="1.1"]', MARKUP);

  await tab(page, 'Hints');
  await press(page, 'Show a hint');
  await sees(page, '#hints', 'Hint 1 of 3');
  expect(await page.locator('#hints').innerText()).not.toContain('Hint 2');
  await press(page, 'Ask for help');
  await sees(instructor.page, '#hands', /Task 1\.1 · no code changed yet · 1 hint/);
  await sees(instructor.page, '#stuck', 'Nobody is stuck');
  expect(await violationsIn(instructor.page)).toEqual([]);
  await press(instructor.page, /^Lower/);
  await sees(instructor.page, '#hands', 'Nobody is waiting');
  await sees(page, '#hand', 'Ask for help');

  await tab(page, 'Solution');
  await sees(page, '#diff ins', "app.get('/health'");
  expect(await violationsIn(page)).toEqual([]);

  const solved = series.after(task('1.1')).get('src/app.ts');
  await tab(page, 'Checks');
  write(
    join(workspace, 'src/app.ts'),
    solved.replace("res.json({ status: 'ok' });", `console.log('${MARKUP}'); res.send('${MARKUP}');`),
  );
  await sees(page, '#checks .exchange', MARKUP);
  await sees(instructor.page, '#stuck', `${MARKUP}Task 1.1 · answers GET /health`);
  write(join(workspace, 'src/app.ts'), solved);
  await sees(page, '#status .good', 'checks pass');
  await sees(instructor.page, '[data-task="2.1"]', MARKUP);
  await page.getByRole('link', { name: 'Go on' }).click();
  await sees(page, 'h1', 'Read endpoints');
  await sees(page, 'nav', '1 of 13');

  expect(await instructor.page.locator('img').count()).toBe(0);
  await instructor.page.goto(board.projector);
  await sees(instructor.page, '[data-task="2.1"]', '1');
  expect(await instructor.page.content()).not.toContain('onerror');
  expect(await violationsIn(instructor.page)).toEqual([]);
  expect([...troubles, ...instructor.troubles]).toEqual([]);
});

browserTest(
  "at half a laptop's width, the keyboard alone reaches the steps, the hints, goto, reset and undo",
  async () => {
    const workspace = await workspaceAt('2.1');
    const notes = join(workspace, 'notes.md');
    const { origin } = await startWeb(workspace);
    const { page, troubles } = await newPage({ viewport: { width: 640, height: 760 } });
    const focused = () => page.evaluate(() => document.activeElement.textContent.trim());
    async function choose(name) {
      for (let presses = 0; !name.test(await focused()); presses++) {
        if (presses > 80) throw new Error(`Tab never reached ${name}.`);
        await page.keyboard.press('Tab');
      }
      await page.keyboard.press('Enter');
    }
    async function inHistory(name, news) {
      await choose(/^(Instructions|Hints)$/);
      await page.keyboard.press('End');
      await choose(name);
      await choose(/^Go ahead$/);
      await sees(page, '#news', news);
    }

    await page.goto(`${origin}/tasks/2.1`);
    await sees(page, '#status', '0 of 4 checks pass');
    await choose(/^Instructions$/);
    for (const key of ['ArrowRight', 'ArrowRight']) await page.keyboard.press(key);
    await choose(/^Show a hint$/);
    await expect.poll(focused).toBe('Show the next hint');
    expect(await violationsIn(page)).toEqual([]);

    write(notes, 'mine');
    await inHistory(/^Reset to my own/, 'Moved there: notes.md');
    expect(existsSync(notes)).toBe(false);
    await inHistory(/^Undo the last/, 'Restored backup');
    expect(read(notes)).toBe('mine');

    await choose(/^Steps$/);
    await choose(/^7\.2 /);
    await sees(page, 'h1', '7.2');
    expect(await page.locator('#checks').textContent()).toContain('You are reading ahead');
    expect(existsSync(join(workspace, 'src/http/utf8.ts'))).toBe(false);
    expect(
      await page.evaluate(() =>
        [document.documentElement, document.getElementById('read')].map((each) => each.scrollWidth - each.clientWidth),
      ),
    ).toEqual([0, 0]);
    await inHistory(/^Start here from the reference$/, 'at the start of task 7.2');
    await sees(page, '#status', '3 of 11 checks pass');
    expect(existsSync(join(workspace, 'src/http/utf8.ts'))).toBe(true);
    expect(troubles).toEqual([]);
  },
);

browserTest('the service keeps its port across tasks, shows Swagger UI, and runs the .http file', async () => {
  const workspace = await workspaceAt('5.2');
  const web = await startWeb(workspace);
  const { page } = await newPage({ viewport: { width: 1360, height: 800 } });
  const statuses = async () =>
    (await page.locator('#service .card').allInnerTexts()).map((text) => /RESPONSE\s+(\d+)/.exec(text)[1]).join(' ');

  await page.goto(`${web.origin}/tasks/5.2`);
  await tab(page, 'Service');
  await sees(page, '#service .good', 'Running');
  await press(page, 'Run CourseCatalog.http');
  await expect.poll(statuses).toBe('200 201 200 204 204 404 400');
  expect(await violationsIn(page)).toEqual([]);
  const [swagger] = await Promise.all([
    page.waitForEvent('popup'),
    page.getByRole('link', { name: 'Open Swagger UI' }).click(),
  ]);
  await sees(swagger, '.opblock', 'Delete a course');
  await swagger.close();

  write(join(workspace, 'src/server.ts'), `throw new Error('${MARKUP}');`);
  await sees(page, '#service', /Not running.*Error: <img src=x/s);
  await lab(['goto', '2.1', '--yes'], { workspace });
  await sees(page, '#service .good', 'Running');
  expect((await request('GET', `${web.service}/api/courses`)).status).toBe(404);

  web.child.kill();
  await sees(page, '#offline', 'The lab has stopped');
  await expect.poll(() => isListening(Number(new URL(web.service).port))).toBe(false);
});

test('only its own page gets an answer, and no file outside the lab is served', async () => {
  const workspace = await workspaceAt('2.1');
  write(join(workspace, '.env'), 'the secret');
  const { origin, port } = await startWeb(workspace);
  const statusOf = async (method, path, headers) => (await request(method, origin + path, { headers })).status;

  expect(await statusOf('GET', '/tasks/1.1')).toBe(200);
  expect(await statusOf('GET', '/tasks/1.1', { host: `localhost:${port}` })).toBe(200);
  for (const host of [`evil.example:${port}`, `localhost.evil.example:${port}`]) {
    expect(await statusOf('GET', '/tasks/1.1/events', { host })).toBe(403);
    expect(await statusOf('POST', '/actions/goto/4.1', { host, origin: `http://${host}` })).toBe(403);
  }
  for (const from of [{}, { origin: 'null' }, { origin: 'http://evil.example' }, { origin: 'http://127.0.0.1:1' }]) {
    expect(await statusOf('POST', '/actions/goto/4.1', from)).toBe(403);
  }
  expect(await statusOf('GET', '/actions/goto/4.1')).toBe(404);
  expect(JSON.parse((await lab(['status', '--json'], { workspace })).stdout).current).toBe('2.1');

  for (const path of [
    '/.env',
    '/package.json',
    '/assets/..%2f..%2f..%2fpackage.json',
    '/assets/tsconfig.json',
    '/tasks/..%2f.env',
    '/tasks/%FF',
    `/tasks/${encodeURIComponent(MARKUP)}`,
  ]) {
    const { status, text } = await request('GET', origin + path);
    expect([path, status, /the secret|"name"|<img/.test(text)]).toEqual([path, 404, false]);
  }
  expect(await request('POST', `${origin}/actions/undo/..%2f1`, { headers: { origin } })).toMatchObject({
    status: 400,
    body: { news: 'There is no backup ../1.' },
  });

  // On Linux, a server that listens on every address answers at this one too.
  const elsewhere = await new Promise((resolve) => {
    const socket = connect({ host: '127.0.0.2', port, timeout: 2000 });
    for (const event of ['connect', 'error', 'timeout']) socket.on(event, () => resolve([event, socket.destroy()][0]));
  });
  expect(elsewhere).not.toBe('connect');

  expect(await lab(['web', '--port', String(port)], { workspace })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('choose another with --port'),
  });
});
