import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withScratchCopy } from '../workspace/modules.ts';
import { type Bench, launch, type Row, ratioRow, sideBySide, timeMs } from './measure.ts';

const COMMANDS = ['status', 'hint', 'task'];

export async function* quickCommands({ course, series }: Bench): AsyncGenerator<Row> {
  const { root } = course;
  yield* await withScratchCopy(root, series.starter, async (workspace) => {
    const lab = (...args: string[]) =>
      timeMs(() => launch([process.execPath, join(root, 'lab'), ...args, '--workspace', workspace], root));
    await lab('goto', '4.2', '--yes');
    const node = () => timeMs(() => launch([process.execPath, '-e', '0'], root));
    const progress = join(workspace, '.lab', 'progress.json');
    const withNoHints = readFileSync(progress);
    // Each `hint` has a new hint to remember, which is its slower case.
    const afresh = (command: string) => () => {
      writeFileSync(progress, withNoHints);
      return lab(command);
    };
    const [baseline, ...times] = await sideBySide(21, node, ...COMMANDS.map(afresh));
    return COMMANDS.map((command, index) => ratioRow(`lab ${command}, against node -e 0`, times[index], baseline, 3));
  });
}
