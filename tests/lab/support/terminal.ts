import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { hasTmux, shellLine, Terminal } from '../../../scripts/bench/tmux.ts';
import { isAlive, lab, read, root, shellEnvironment, tempFolder, write } from './lab.ts';

/** A full run must not pass with the loop untried, so there these tests run, and fail, without tmux. */
export const lacksTerminal = !hasTmux && !process.env.LAB_FULL_TESTS;

const PATIENCE = { timeout: 60_000, interval: 50 };

/** A workspace at the start of a task, as someone who joins there has it. */
export async function workspaceAt(id) {
  const workspace = join(tempFolder(), 'workspace');
  const { code, stderr } = await lab(['goto', id, '--yes'], { workspace });
  if (code !== 0) throw new Error(`goto ${id} exited with ${code}: ${stderr}`);
  return workspace;
}

/** The real loop in a real terminal. `preload` is CommonJS that runs in the lab's process before the lab does. */
export function startLoop({
  workspace = join(tempFolder(), 'workspace'),
  args = [],
  columns = 80,
  rows = 30,
  env = {},
  preload = '',
} = {}) {
  if (!hasTmux) throw new Error('LAB_FULL_TESTS is set, and the tests of the loop need tmux. Install it.');
  const notes = tempFolder();
  const note = (name) => join(notes, name);
  write(note('preload.cjs'), preload);

  const command = [process.execPath, '--require', note('preload.cjs'), join(root, 'lab'), ...args];
  const script = [
    `stty -g > ${shellLine([note('before')])}`,
    shellLine(['sh', '-c', 'echo $$ > "$0"; exec "$@"', note('pid'), ...command]),
    'code=$?',
    `stty -g > ${shellLine([note('after')])}`,
    'echo "exited with $code"',
    // This keeps the terminal open, to be looked at.
    'exec cat',
  ];
  const terminal = new Terminal(script.join('; '), {
    cwd: dirname(workspace),
    env: shellEnvironment(env),
    columns,
    rows,
  });
  const pid = () => Number(read(note('pid')));
  onTestFinished(async () => {
    terminal.close();
    // Or it could write to a workspace that is being removed.
    if (existsSync(note('pid'))) await vi.waitUntil(() => !isAlive(pid()), PATIENCE);
  });

  /** Gives the screen once it shows all of these at once. */
  const shows = (...wanted) =>
    vi.waitFor(() => {
      const screen = terminal.screen();
      for (const each of wanted) expect(screen, `The terminal shows:\n${screen}\n`).toMatch(each);
      return screen;
    }, PATIENCE);

  return {
    terminal,
    workspace,
    pid,
    shows,
    stty: () => ({ before: read(note('before')), after: read(note('after')) }),
    press(keys, ...wanted) {
      terminal.press(...keys.split(' '));
      return shows(...wanted);
    },
    save: (file, content) => write(join(workspace, file), content),
  };
}
