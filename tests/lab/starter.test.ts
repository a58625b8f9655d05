import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { typecheck } from '../../scripts/engine/typecheck.ts';
import { freePort, isListening } from '../../scripts/system/ports.ts';
import { linkModules } from '../../scripts/workspace/modules.ts';
import { lab, read, root, series, start, startLab, task, workspaceAfter, write } from './support/lab.ts';

function linked(id) {
  const workspace = workspaceAfter(id);
  linkModules(root, workspace);
  return workspace;
}

describe('the starter', () => {
  test('has no type errors under its own tsconfig.json', async () => {
    const tsc = join(root, 'node_modules/typescript/bin/tsc');

    expect(await start(process.execPath, [tsc], { cwd: linked() }).done).toMatchObject({ code: 0, stdout: '' });
  });

  test('only declared results compile', async () => {
    const handlers = {
      'ok({ n: 1 })': true,
      'problem(404)': true,
      'noContent()': true,
      'ok({ n: req.params.id.length + req.params.outer.length })': true,
      "req.query.a ? ok({ n: 1 }) : problem(404, 'No')": true,
      'problem(409)': false,
      "created('/a', { n: 1 })": false,
      'validationProblem({})': false,
      'req.query.a ? ok({ n: 1 }) : problem(500)': false,
      "ok({ n: 'one' })": false,
      'ok({})': false,
      'ok(undefined)': false,
      'ok(Promise.resolve({ n: 1 }))': false,
      '({ n: 1 })': false,
      undefined: false,
      'ok({ n: req.params.other.length })': false,
    };
    const workspace = linked();
    const prelude = `import { z } from 'zod'; import type { Api } from './http/api.ts'; import { created, noContent, ok, problem, problemSchema, validationProblem } from './http/results.ts'; declare const api: Api; const group = api.group('/:outer', { tags: [] }).group('/inner');`;
    const responses = '{ 200: z.object({ n: z.number() }), 204: null, 404: problemSchema }';
    const lines = Object.keys(handlers).map(
      (result) => `group.get('/:id', { responses: ${responses} }, async (req) => ${result});`,
    );
    write(join(workspace, 'src/cases.ts'), [prelude, ...lines].join('\n'));

    const failing = (await typecheck(root, workspace, ['src'])).map(({ line }) => line);

    expect(failing).not.toContain(1);
    expect(
      Object.fromEntries(Object.keys(handlers).map((result, index) => [result, !failing.includes(index + 2)])),
    ).toEqual(handlers);
  });

  test('an import with no extension is told to end in .ts', async () => {
    const workspace = linked();
    write(join(workspace, 'src/mine.ts'), "export { createApp } from './app';");

    const [{ message }] = await typecheck(root, workspace, ['src']);

    expect(message).toContain("Did you mean './app.ts'?");
  });

  test("a learner's own test runs in the workspace, as in any project", async () => {
    const { code, stdout } = await start('npm test', [], { cwd: linked('5.2'), shell: true, env: { NO_COLOR: '1' } })
      .done;

    expect(stdout).toContain('2 passed');
    expect(code).toBe(0);
  });
});

describe('serve', () => {
  test('leads from / to a Swagger UI that is all served locally, reloads on save, and ends with the lab', async () => {
    const [workspace, port] = [workspaceAfter(), await freePort()];
    const origin = `http://127.0.0.1:${port}`;
    const status = (path) =>
      fetch(origin + path).then(
        ({ status }) => status,
        () => 0,
      );
    const { child, seen } = startLab(['serve', '--port', String(port)], {
      workspace,
      env: { PORT: '1', NODE_ENV: 'production' },
    });
    await expect.poll(() => status('/')).toBe(200);

    const page = await fetch(`${origin}/`);
    const assets = [...(await page.text()).matchAll(/(?:src|href)="([^"]+)"/g)].map(([, path]) => path);
    expect(page.url).toBe(`${origin}/docs`);
    expect(await Promise.all(assets.map(status))).toEqual([200, 200, 200, 200]);
    expect(await (await fetch(`${origin}/openapi.json`)).json()).toMatchObject({ openapi: '3.1.0', paths: {} });

    const routes = join(workspace, 'src/courses/routes.ts');
    write(routes, `${read(routes)} const = 1;`);
    await expect.poll(() => seen.stdout).toContain('Save a file to start it again');
    await expect.poll(() => seen.stderr).toMatch(/^Your code does not load\.\n.*routes\.ts:\d+:\d+: .*\n$/);
    write(routes, series.after(task('2.1')).get('src/courses/routes.ts'));
    await expect.poll(() => status('/api/courses')).toBe(200);
    expect(await (await fetch(`${origin}/api/courses`)).json()).toHaveLength(3);

    child.kill('SIGKILL');
    await expect.poll(() => isListening(port)).toBe(false);
  });

  test('names a busy port and the flag', async () => {
    const port = await freePort();
    const squatter = createServer().listen(port, '127.0.0.1');
    onTestFinished(() => squatter.close());

    const { code, stderr } = await lab(['serve', '--port', String(port)], { workspace: workspaceAfter() });

    expect(code).toBe(2);
    expect(stderr).toMatch(new RegExp(`Port ${port} is in use[\\s\\S]*serve --port`));
  });
});

describe('ui', () => {
  test('serves Vitest UI', async () => {
    const port = await freePort();
    const { seen } = startLab(['ui', '--port', String(port)], {
      workspace: workspaceAfter('1.1'),
      env: { NO_COLOR: '1' },
    });

    await expect.poll(() => seen.stdout).toMatch(/http:\S+__vitest__/);

    expect(await isListening(port)).toBe(true);
  });
});
