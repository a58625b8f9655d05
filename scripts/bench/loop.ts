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

const TASK = '4.2';
export const FILE = 'src/courses/routes.ts';
/** Between saves, a learner thinks. */
export const PAUSE_MS = 2500;

/** A terminal that watches one workspace, and the time from a save there to the next verdict. */
export class Watcher {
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

/** Runs `work` on a workspace at task 4.2 in which one check fails, which is what most saves are. */
export function withTaskInProgress<T>(
  { course, series }: Bench,
  work: (workspace: string, code: string) => Promise<T>,
): Promise<T> {
  const { root } = course;
  const edit = { find: 'course ? noContent() : courseNotFound()', replace: 'noContent()' };
  const service = applyEdits(series.after(selectTask(course, TASK)), [edit], FILE);
  const code = service.get(FILE) ?? '';
  return withScratchCopy(root, service, async (workspace) => {
    await timeMs(() =>
      launch([process.execPath, join(root, 'lab'), 'goto', TASK, '--yes', '--workspace', workspace], root),
    );
    writeFileSync(join(workspace, FILE), code);
    return work(workspace, code);
  });
}

export function watchLoop(root: string, workspace: string, code: string): Watcher {
  return new Watcher(
    [process.execPath, join(root, 'lab'), '--workspace', workspace],
    root,
    workspace,
    code,
    (saves) => `(run ${saves + 1})`,
  );
}

export async function* loopSpeed(bench: Bench): AsyncGenerator<Row> {
  if (!hasTmux) return console.log('- The loop was not measured: that needs tmux.');
  const { root } = bench.course;
  const vitestLine = [
    process.execPath,
    'node_modules/vitest/vitest.mjs',
    '--watch',
    pathsOf(selectTask(bench.course, TASK)).check,
  ];

  yield* await withTaskInProgress(bench, (ours, code) =>
    withTaskInProgress(bench, async (theirs) => {
      const loop = watchLoop(root, ours, code);
      const vitest = new Watcher(vitestLine, root, theirs, code, () => 'Watching for file changes');
      try {
        await Promise.all([loop.terminal.until('(run 1)'), vitest.terminal.until('Watching for file changes')]);
        const [mine, baseline] = await sideBySide(
          9,
          () => loop.save(PAUSE_MS),
          () => vitest.save(PAUSE_MS),
        );
        return [
          ratioRow('Save to verdict, against vitest --watch', mine, baseline, 0.3),
          ...(canMeasureMemory ? await measureMemory(loop) : []),
        ];
      } finally {
        loop.terminal.close();
        vitest.terminal.close();
      }
    }),
  );
}
