// Takes the README's picture from the real loop: npx tsx scripts/bench/loop-picture.ts
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { applyEdits } from '../authoring/answers.ts';
import { tasksBefore } from '../course/course.ts';
import { readCourse } from '../course/read.ts';
import { selectTask } from '../course/select.ts';
import { Series } from '../course/series.ts';
import { writeTree } from '../files/tree.ts';
import { benchEnvironment, launch, timeMs } from './measure.ts';
import { screenToSvg } from './screen-svg.ts';
import { hasTmux, shellLine, Terminal } from './tmux.ts';

const SIZE = { columns: 92, rows: 23 };
const WITHOUT_THE_404 = {
  find: "if (!course) return send(res, problem(404, 'No course has this id.'));\n    res.json(toCourseResponse(course));",
  replace: 'res.json(course && toCourseResponse(course));',
};

const root = join(__dirname, '..', '..');

/** Started in `folder`, the lab shows every file as `workspace/…`. */
async function capture(folder: string): Promise<string> {
  const course = readCourse(root);
  const task = selectTask(course, '2.2');
  const lab = [process.execPath, join(root, 'lab')];
  const service = applyEdits(new Series(course).after(task), [WITHOUT_THE_404], 'src/courses/routes.ts');
  writeTree(join(folder, 'workspace'), service);
  await timeMs(() => launch([...lab, 'check', ...tasksBefore(course, task).map(({ id }) => id)], folder));

  const env = { ...benchEnvironment, NO_COLOR: undefined };
  const terminal = new Terminal(`${shellLine(lab)}; echo Ended; exec cat`, { cwd: folder, env, ...SIZE });
  try {
    await terminal.until('types ok');
    terminal.press('v');
    await terminal.until(/Expected status 404.*Stuck\?/s);
    const screen = terminal.screen({ colours: true });
    terminal.press('q');
    await terminal.until('Ended');
    return screen;
  } finally {
    terminal.close();
  }
}

async function main(): Promise<void> {
  if (!hasTmux) throw new Error('The picture is taken in tmux. Install it, and run this again.');
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'lab-picture-')));
  try {
    const screen = await capture(folder);
    if (screen.includes(folder) || screen.includes(root)) throw new Error(`A local path is showing:\n${screen}`);
    const file = join(root, 'docs', 'images', 'loop.svg');
    mkdirSync(dirname(file), { recursive: true });
    const description = 'The lab in a terminal: a check of task 2.2 fails, and says why and what to try.';
    writeFileSync(file, screenToSvg(screen, SIZE.columns, description));
    console.log(`Wrote ${file}`);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
