import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { canMeasureMemory, processTree } from '../../scripts/bench/measure.ts';
import { recapAfter } from '../../scripts/course/course.ts';
import { course, isAlive, read, series, task, tempFolder, unwrapped } from './support/lab.ts';
import { lacksTerminal, startLoop, workspaceAt } from './support/terminal.ts';

const APP = 'src/app.ts';
const ROUTES = 'src/courses/routes.ts';
const solved = (id, file) => series.after(task(id)).get(file);
const ESCAPE = '\x1b';

describe.skipIf(lacksTerminal)('the loop', () => {
  test('goes from red to green to the next task, and opens each step with its README', async () => {
    const { shows, press, save, terminal } = startLoop({ rows: 24 });

    await shows('Step 1  Baseline', 'Made your workspace', /Core lab .* 0 of \d+ done/, 'Press n for task 1.1');
    await press('n', 'Task 1.1  Report health', 'Edit  workspace/src/app.ts', '✗ 1 of 2 pass');
    await press('n', 'Task 1.1 does not pass yet');
    await press('v', 'No route answers GET /health');
    expect(terminal.screen({ colours: true })).toContain(`${ESCAPE}[31m`);
    await press('n', 'Task 1.1 does not pass yet');

    save(APP, solved('1.1', APP));
    expect(await shows('✓ passes', 'types ok', / 1 of \d+ done/, 'or n to go on')).not.toContain('does not pass');

    await press('n', 'Step 2  Read endpoints', 'organised around resources', 'Press n for task 2.1');
    await press('n', 'Task 2.1  List the courses', '✗ 0 of');
    await press('q', '✓ 1.1', 'Come back with', 'exited with 0');
  });

  test('has a key for everything', async () => {
    const { shows, press, save, terminal, workspace } = startLoop({ workspace: await workspaceAt('2.2'), rows: 24 });
    const began = read(workspace, ROUTES);
    await shows('Task 2.2  Get one course', '(run 1)');

    await press('Down j', '↑ 2 more');
    await press('k', '↑ 1 more');
    await press('r', '(run 2)', 'No route answers');
    await press('i', 'Edit the code in your editor', '↑ 1 more');
    await press('Space', /↑ \d\d more/);
    await press('Home', 'about 6 min');
    await press('o', 'Step 2  Read endpoints');
    await press('Escape', 'No route answers');
    await press('e', 'Failing check 1 of 2', 'The check called', '(run 3)');
    await press('e', 'Failing check 2 of 2', 'Request 1 of');

    await press('h', 'Hint 1 of 3');
    await press('d', '- yours  + the solution', "app.get('/api/courses/:id'");
    expect(await press('h', 'Hint 1 of 3', 'Press h for another')).not.toContain('Hint 2');
    await press('h h', 'Hint 3 of 3', 'That was the last hint');

    terminal.tmux('set-buffer', 'ls x y q');
    terminal.tmux('paste-buffer', '-p');
    await press('v', 'Task 2.2  Get one course', 'No route answers');

    save(ROUTES, `${began}const = 1;\n`);
    await shows('✗ does not run', /workspace\/src\/courses\/routes\.ts:\d+/, '| const = 1;');
    await press('x', 'Restore all your files', 'y yes');
    await press('n', 'q quit');
    expect(read(workspace, ROUTES)).toContain('const = 1;');
    await press('x y', /What you had is backup \d+/, 'No route answers');
    expect(read(workspace, ROUTES)).toBe(began);

    await press('s', 'Skipped 2.2', 'goto', 'Task 2.3  Group the routes');
    await press('l', '» 2.2', /❯ . 2\.3/);
    await press('Up Up Enter', 'Task 2.1  List the courses', 'This task passes');
    expect(await press('s', 'Task 2.3  Group the routes', 'q quit')).not.toContain('Skipped');
  });

  test('names a regression and shows type errors, until they are mended', async () => {
    const { shows, press, save } = startLoop({ workspace: await workspaceAt('2.1') });
    await shows('(run 1)');

    save(APP, solved('1.1', APP).replace("'ok'", "'fine'"));
    save(ROUTES, `${solved('2.1', ROUTES)}export const size: number = 'large';\n`);
    await shows('Task 2.1  ✓ passes', 'this broke 1.1', 'This broke 1.1  Report health', '"fine"');
    await shows('1 type error', /workspace\/src\/courses\/routes\.ts:\d+:14/, "'string' is not assignable");

    save(APP, solved('1.1', APP));
    expect(await shows('The checks pass, but the types do not')).not.toContain('broke');
    save(ROUTES, solved('2.1', ROUTES));
    await shows('types ok', 'or n to go on');
    await press('n', 'Task 2.2  Get one course');
  });

  test('cancels a run when a save comes, and leaves no process behind', async () => {
    const { shows, press, save, pid } = startLoop();
    const file = join(tempFolder(), 'pids');
    await shows('(run 1)');

    // The signal halts the watchdog too, so that nothing but cancelling can end this run.
    save(
      APP,
      `import { spawn } from 'node:child_process'; import { writeFileSync } from 'node:fs';
      const child = spawn(process.execPath, ['-e', 'setTimeout(() => {}, 120000)'], { stdio: 'ignore' });
      writeFileSync(${JSON.stringify(file)}, process.pid + ' ' + child.pid);
      process.kill(process.pid, 'SIGSTOP');
      while (true) {}
      ${solved('1.1', APP)}`,
    );
    await expect.poll(() => existsSync(file) && read(file)).toMatch(/^\d+ \d+$/);
    const stuck = read(file).split(' ').map(Number);
    await press('n', 'The check is still running');
    expect(stuck.filter(isAlive)).toHaveLength(2);

    save(APP, solved('1.1', APP));
    expect(await shows('✓ passes', 'types ok', 'or n to go on')).not.toContain('still running');
    await expect.poll(() => stuck.filter(isAlive)).toEqual([]);

    const family = canMeasureMemory ? processTree(pid()).map((each) => each.pid) : [pid()];
    await press('q', 'exited with 0');
    await expect.poll(() => family.filter(isAlive)).toEqual([]);
  });

  test('ends the core lab with a finish line and the recap', async () => {
    const last = course.tasks.find((each) => recapAfter(course, each));
    const recap = recapAfter(course, last);
    const next = course.tasks[course.tasks.indexOf(last) + 1];
    const { shows, press, save } = startLoop({ workspace: await workspaceAt(last.id) });
    await shows(`Task ${last.id}  ${last.title}`);

    for (const file of last.files) save(file, solved(last.id, file));
    await shows('Core lab: you have reached the finish line', / (\d+) of \1 done/);

    await press('n', `Step ${recap.number}  ${recap.title}`, next ? `Press n for task ${next.id}` : 'No task is left');
  });

  test('is readable at 60 columns with NO_COLOR, and follows a resize', async () => {
    const workspace = await workspaceAt('2.2');
    const { shows, press, terminal } = startLoop({ workspace, columns: 60, rows: 60, env: { NO_COLOR: '1' } });

    const instructions = await shows('✗ 0 of 2 pass', 'i instructions', 'q quit', '↪');
    expect(unwrapped(instructions.replaceAll('↪', ''))).toContain(
      "return send(res, problem(403, 'The attic is locked.'));",
    );
    const verdict = await press('v', '0 of 2 checks pass', /seed \d+$/m);
    expect(unwrapped(verdict)).toContain('No route answers GET /api/courses/:id.');
    expect(terminal.screen({ colours: true })).not.toContain(ESCAPE);

    terminal.tmux('resize-window', '-x', '90', '-y', '12');
    await shows(/^Core lab/, /^─{90}$/m, /↓ \d+ more/, 'q quit');
  });

  test.each([
    ['q', (loop) => loop.terminal.press('q'), ['exited with 0']],
    ['Ctrl+C', (loop) => loop.terminal.press('C-c'), ['exited with 130']],
    ['SIGTERM', (loop) => process.kill(loop.pid(), 'SIGTERM'), ['exited with 143']],
    ['a crash', (loop) => process.kill(loop.pid(), 'SIGUSR2'), ['Error: Planted crash', /exited with [1-9]/]],
  ])('gives the terminal back after %s', async (_name, end, lastWords) => {
    const loop = startLoop({ preload: "process.on('SIGUSR2', () => { throw new Error('Planted crash'); });" });
    const modes = () => ['alternate_on', 'cursor_flag', 'wrap_flag'].map((name) => loop.terminal.fact(name));
    await loop.shows('(run 1)');
    expect(modes()).toEqual([1, 0, 0]);

    end(loop);

    await loop.shows(...lastWords);
    expect(modes()).toEqual([0, 1, 1]);
    expect(loop.stty().after).toBe(loop.stty().before);
  });
});
