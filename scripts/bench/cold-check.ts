import { join } from 'node:path';
import { applyEdits } from '../authoring/answers.ts';
import { pathsOf } from '../course/course.ts';
import { selectTask } from '../course/select.ts';
import { withScratchCopy } from '../workspace/modules.ts';
import {
  type Bench,
  canMeasureMemory,
  largestProcessMb,
  launch,
  type Row,
  ratioRow,
  sideBySide,
  timeMs,
} from './measure.ts';

export async function* coldCheck({ course, series }: Bench): AsyncGenerator<Row> {
  const { root } = course;
  const task = selectTask(course, '4.2');
  const script = join(root, process.platform === 'win32' ? 'run-test.cmd' : 'run-test.sh');
  const runTest = (workspace: string, id: string) => launch([script, id, '--workspace', workspace], root);

  yield* await withScratchCopy(root, series.after(task), async (workspace) => {
    const [ours, vitest] = await sideBySide(
      9,
      () => timeMs(() => runTest(workspace, task.id)),
      () => timeMs(() => launch(['npx', 'vitest', 'run', pathsOf(task).check], root, { LAB_WORKSPACE: workspace })),
    );
    const rows = [ratioRow('Cold check of 4.2, against npx vitest run', ours, vitest, 0.8)];
    if (canMeasureMemory) {
      const value = await largestProcessMb(runTest(workspace, task.id));
      rows.push({ name: 'Its largest process', detail: 'peak resident memory', value, unit: ' MB', most: 300 });
    }
    return rows;
  });

  const hangs = {
    'An endless loop at the top of a module': {
      find: 'export interface',
      replace: 'while (true) {}\nexport interface',
    },
    'An endless loop in a handler': { find: "res.json({ status: 'ok' });", replace: 'while (true) {}' },
    'A handler that never answers': { find: "res.json({ status: 'ok' });", replace: '' },
  };
  for (const [name, edit] of Object.entries(hangs)) {
    const broken = applyEdits(series.after(task), [edit], 'src/app.ts');
    const ms = await withScratchCopy(root, broken, (workspace) => timeMs(() => runTest(workspace, '1.1'), 1));
    yield { name, detail: 'until the verdict', value: ms / 1000, unit: ' s', most: 15 };
  }
}
