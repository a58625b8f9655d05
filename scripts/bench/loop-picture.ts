// Takes the README's picture from the real loop: npx tsx scripts/bench/loop-picture.ts

import { mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { readCourse } from '../course/read.ts';
import { discard } from '../launch/disk.cjs';
import { benchEnvironment } from './measure.ts';
import { layMistake } from './mistake.ts';
import { screenToSvg } from './screen-svg.ts';
import { hasTmux, shellLine, Terminal } from './tmux.ts';

const SIZE = { columns: 92, rows: 29 };

const root = join(__dirname, '..', '..');

/** Started in `folder`, the lab shows every file as `workspace/…`. */
async function capture(folder: string): Promise<string> {
  const lab = [process.execPath, join(root, 'lab')];
  await layMistake(readCourse(root), folder);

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
    // A learner is in the lab's own folder, and types the command as it is there.
    const screen = (await capture(folder)).replace(/\S*\/lab(?= try)/, './lab');
    if (screen.includes(folder) || screen.includes(root)) throw new Error(`A local path is showing:\n${screen}`);
    const file = join(root, 'docs', 'images', 'loop.svg');
    mkdirSync(dirname(file), { recursive: true });
    const description =
      "The lab in a terminal: a check of task 2.2 fails, and shows the request's path through the learner's code.";
    writeFileSync(file, screenToSvg(screen, SIZE.columns, description));
    console.log(`Wrote ${file}`);
  } finally {
    discard(folder);
  }
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
