import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { applyEdits } from '../authoring/answers.ts';
import { pathsOf } from '../course/course.ts';
import { selectTask } from '../course/select.ts';
import { withScratchCopy } from '../workspace/modules.ts';
import {
  type Bench,
  benchEnvironment,
  canMeasureMemory,
  launch,
  processTree,
  type Row,
  ratioRow,
  sideBySide,
  timeMs,
} from './measure.ts';
import { hasTmux, shellLine, Terminal } from './tmux.ts';

const FILE = 'src/courses/routes.ts';
/** Between saves, a learner thinks. */
const PAUSE_MS = 2500;

/** A terminal that watches one workspace, and the time from a save there to the next verdict. */
class Watcher {
  readonly terminal: Terminal;
  private saves = 0;
  private printed = '';
  private onPrint = () => {};

  constructor(
    line: string[],
    root: string,
    private readonly workspace: string,
    private readonly code: string,
    private readonly verdict: (saves: number) => string,
  ) {
    this.terminal = new Terminal(`exec ${shellLine(line)}`, {
      cwd: root,
      env: { ...benchEnvironment, LAB_WORKSPACE: workspace },
    });
    this.terminal.listen((text) => {
      this.printed += text;
      this.onPrint();
    });
  }

  async save(pauseMs: number): Promise<number> {
    await setTimeout(pauseMs);
    const wanted = this.verdict(++this.saves);
    this.printed = '';
    const began = performance.now();
    await new Promise<void>((resolve, reject) => {
      this.onPrint = () => this.printed.includes(wanted) && resolve();
      setTimeout(30_000, new Error(`No verdict followed a save:\n${wanted}`), { ref: false }).then(reject);
      writeFileSync(join(this.workspace, FILE), `${this.code}// Save ${this.saves}\n`);
    });
    return performance.now() - began;
  }
}

async function measureMemory(loop: Watcher): Promise<Row[]> {
  const afterSaves = async (saves: number) => {
    for (let save = 0; save < saves; save++) await loop.save(0);
    await setTimeout(PAUSE_MS * 2);
    const tree = processTree(loop.terminal.fact('pane_pid'));
    return { mb: tree.reduce((sum, { now }) => sum + now, 0), processes: tree.length };
  };
  const [early, late] = [await afterSaves(0), await afterSaves(190)];
  return [
    {
      name: 'Memory of the loop after 200 saves, against 10',
      detail: `${late.mb.toFixed(0)} MB against ${early.mb.toFixed(0)} MB, all processes`,
      value: late.mb / early.mb,
      unit: '×',
      most: 1.2,
    },
    {
      name: 'Processes gained over those saves',
      detail: `${late.processes} against ${early.processes}`,
      value: Math.max(0, late.processes - early.processes),
      unit: '',
      most: 0,
    },
  ];
}

export async function* loopSpeed({ course, series }: Bench): AsyncGenerator<Row> {
  if (!hasTmux) return console.log('- The loop was not measured: that needs tmux.');
  const { root } = course;
  const task = selectTask(course, '4.2');
  // A task in progress, which is what most saves are: one of its checks fails.
  const service = applyEdits(
    series.after(task),
    [{ find: 'course ? noContent() : courseNotFound()', replace: 'noContent()' }],
    FILE,
  );
  const code = service.get(FILE) ?? '';
  const lab = [process.execPath, join(root, 'lab')];

  yield* await withScratchCopy(root, service, (ours) =>
    withScratchCopy(root, service, async (theirs) => {
      await timeMs(() => launch([...lab, 'goto', task.id, '--yes', '--workspace', ours], root));
      writeFileSync(join(ours, FILE), code);
      const loop = new Watcher([...lab, '--workspace', ours], root, ours, code, (saves) => `(run ${saves + 1})`);
      const vitestLine = [process.execPath, 'node_modules/vitest/vitest.mjs', '--watch', pathsOf(task).check];
      const vitest = new Watcher(vitestLine, root, theirs, code, () => 'Watching for file changes');
      try {
        await Promise.all([loop.terminal.until('(run 1)'), vitest.terminal.until('Watching for file changes')]);
        const [mine, baseline] = await sideBySide(
          9,
          () => loop.save(PAUSE_MS),
          () => vitest.save(PAUSE_MS),
        );
        return [
          ratioRow('Save to verdict, against vitest --watch', mine, baseline, 0.4),
          ...(canMeasureMemory ? await measureMemory(loop) : []),
        ];
      } finally {
        loop.terminal.close();
        vitest.terminal.close();
      }
    }),
  );
}
