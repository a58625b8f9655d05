// The page and the board as real processes, and learners who are made up. For the benchmark and the README's pictures.
import type { ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { callBoard } from '../class/client.ts';
import { joinedSchema, type Report } from '../class/protocol.ts';
import { freePort } from '../system/ports.ts';
import { exitOf, hasEnded, keepTail, spawnTree } from '../system/processes.ts';
import { benchEnvironment } from './measure.ts';

/** Starts a command that serves, and gives what it printed on the way. */
export async function serving(root: string, cwd: string, args: string[], wantedPort?: number) {
  const port = wantedPort ?? (await freePort());
  const child: ChildProcess = spawnTree(process.execPath, [join(root, 'lab'), ...args, '--port', String(port)], {
    cwd,
    env: benchEnvironment,
  });
  const output = keepTail(child);
  while (!output().includes('Ctrl+C')) {
    if (hasEnded(child)) throw new Error(`lab ${args.join(' ')} ended:\n${output()}`);
    await setTimeout(50);
  }
  const stop = () => {
    child.kill();
    return exitOf(child);
  };
  return { origin: `http://127.0.0.1:${port}`, printed: output(), stop };
}

export async function startBoard(root: string, folder: string, port?: number) {
  const { origin, printed, stop } = await serving(
    root,
    folder,
    ['class', '--host', '127.0.0.1', '--data', 'class-data'],
    port,
  );
  const [, joinUrl = '', code = ''] = /join (\S+\/(\w+))/.exec(printed) ?? [];
  const [board = '', projector = ''] = printed.match(/\S+\/(board|projector)\/\w+/g) ?? [];

  /** Joins, and gives a function that reports as that learner. */
  async function aLearner(name: string) {
    const { token } = joinedSchema.parse((await callBoard({ origin }, 'join', { code, name })).body);
    let count = 0;
    return (report: Partial<Report>) =>
      callBoard({ origin, token }, 'report', {
        sender: 'made up',
        count: ++count,
        current: null,
        tasks: {},
        ...report,
      });
  }
  return { joinUrl, board, projector, aLearner, stop };
}
