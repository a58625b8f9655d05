// The checks under Vitest's own front ends: its watch mode, and an editor's debugger.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { onlyInFullRun, preloading } from './support/install.ts';
import { copyOfLab, read, root, start, tempFolder, workspaceAfter, write } from './support/lab.ts';

/** Starts `vitest --watch` on one check. `verdictAfter` makes a change, and gives what the next run printed. */
async function watch(home, check, env) {
  const args = [join(root, 'node_modules/vitest/vitest.mjs'), '--watch', check];
  const { seen } = start(process.execPath, args, { cwd: home, env: { NO_COLOR: '1', ...env } });
  async function verdictAfter(change) {
    seen.stdout = '';
    change();
    await expect.poll(() => seen.stdout).toContain('for file changes');
    return seen.stdout.match(/Test Files +(.*)/)?.[1];
  }
  return { first: await verdictAfter(() => {}), verdictAfter };
}

const [PASSED, FAILED] = ['1 passed (1)', '1 failed (1)'];

onlyInFullRun();

test.each(['the default workspace', 'a workspace elsewhere'])('a save in %s reruns the check', async (where) => {
  const home = copyOfLab();
  const isDefault = where.includes('default');
  const workspace = workspaceAfter('4.2', [], join(isDefault ? home : tempFolder(), 'workspace'));
  const routes = join(workspace, 'src/courses/routes.ts');
  const code = read(routes);
  const env = isDefault ? {} : { LAB_WORKSPACE: workspace };

  const { first, verdictAfter } = await watch(home, 'tests/step-04/task-2.test.ts', env);

  expect(first).toBe(PASSED);
  expect(await verdictAfter(() => write(routes, code.replace('/api/courses', '/api/horses')))).toBe(FAILED);
  expect(await verdictAfter(() => write(routes, code))).toBe(PASSED);
});

test('deleting or creating a file that nothing imports reruns the check', async () => {
  const workspace = workspaceAfter('5.1');
  const file = join(workspace, 'CourseCatalog.http');
  const requests = read(file);

  const { first, verdictAfter } = await watch(copyOfLab(), 'tests/step-05/task-1.test.ts', {
    LAB_WORKSPACE: workspace,
  });

  expect(first).toBe(PASSED);
  expect(await verdictAfter(() => rmSync(file))).toBe(FAILED);
  expect(await verdictAfter(() => write(file, requests))).toBe(PASSED);
});

// Each pause outlasts something: the HTTP client's patience, the timeout of a plain Vitest, or that of a check.
test.each([
  ['Debug a check', '1.1', "res.json({ status: 'ok' });", 46_000],
  ['Debug my own tests', '5.2', 'return app;', 6000],
])('"%s" stops in the workspace, and passes after a long pause', async (name, id, line, pauseMs) => {
  const home = copyOfLab();
  const app = join(workspaceAfter(id, [], join(home, 'workspace')), 'src/app.ts');
  const once = 'if (!process.env.PAUSED) { process.env.PAUSED = "yes"; debugger; }';
  write(app, read(app).replace(line, `${once}\n${line}`));
  const log = join(tempFolder(), 'pauses');

  const { configurations, inputs } = JSON.parse(read(root, '.vscode/launch.json'));
  const { program, args, cwd } = configurations.find((configuration) => configuration.name === name);
  const values = { workspaceFolder: home, [`input:${inputs[0].id}`]: inputs[0].default };
  const fill = (text) => text.replace(/\$\{(.*?)\}/g, (_all, variable) => values[variable]);
  const debug = preloading(join(import.meta.dirname, 'support/debugger.cjs'));
  const env = { ...debug, LAB_PAUSE_MS: String(pauseMs), LAB_PAUSE_LOG: log, NO_COLOR: '1' };
  const { code, stdout, stderr } = await start(process.execPath, [program, ...args].map(fill), { cwd: fill(cwd), env })
    .done;

  expect(code, stdout + stderr).toBe(0);
  expect(JSON.parse(read(log))).toEqual({ url: expect.stringMatching(/\/workspace\/src\/app\.ts$/), mapped: true });
});
