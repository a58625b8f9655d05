import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { applyEdits } from '../authoring/answers.ts';
import { pathsOf } from '../course/course.ts';
import { selectTask } from '../course/select.ts';
import { withScratchCopy } from '../workspace/modules.ts';
import {
  type Bench,
  benchEnvironment,
  canMeasureMemory,
  largestProcessMb,
  launch,
  median,
  type Row,
  ratioRow,
  sideBySide,
  timeMs,
} from './measure.ts';

/** It fails no check, so both contenders run the same checks to the end. */
const TYPE_ERROR = { file: 'src/aside.ts', replace: "export const size: number = 'large';\n" };

/** When the verdict is printed, and when the command ends. A run counts only if it prints the type error after its verdict. */
async function timeCheck(script: string, args: string[], cwd: string): Promise<{ verdict: number; end: number }> {
  const began = performance.now();
  const shell = process.platform === 'win32';
  const child = spawn(script, args, { cwd, env: benchEnvironment, stdio: ['ignore', 'pipe', 'ignore'], shell });
  let output = '';
  let verdict = Number.NaN;
  child.stdout.setEncoding('utf8').on('data', (text: string) => {
    output += text;
    if (Number.isNaN(verdict) && output.includes('checks pass')) verdict = performance.now() - began;
  });
  const [code] = await once(child, 'close');
  const end = performance.now() - began;
  if (code !== 0 || !/\d checks pass.*1 type error.*aside\.ts/s.test(output))
    throw new Error(
      `The check should pass, and then show one type error. It exited with ${code} after this:\n${output}`,
    );
  return { verdict, end };
}

export async function* coldCheck({ course, series }: Bench): AsyncGenerator<Row> {
  const { root } = course;
  const task = selectTask(course, '4.2');
  const script = join(root, process.platform === 'win32' ? 'run-test.cmd' : 'run-test.sh');
  const runTest = (workspace: string, id: string) => launch([script, id, '--workspace', workspace], root);

  yield* await withScratchCopy(
    root,
    applyEdits(series.after(task), [TYPE_ERROR], TYPE_ERROR.file),
    async (workspace) => {
      const verdicts: number[] = [];
      const [ours, vitest] = await sideBySide(
        9,
        async () => {
          const { verdict, end } = await timeCheck(script, [task.id, '--workspace', workspace], root);
          verdicts.push(verdict);
          return end;
        },
        () => timeMs(() => launch(['npx', 'vitest', 'run', pathsOf(task).check], root, { LAB_WORKSPACE: workspace })),
      );
      const rows = [
        ratioRow('Cold check of 4.2 with types, against npx vitest run', ours, vitest, 0.75),
        ratioRow('Its verdict, which comes first', median(verdicts.slice(1)), vitest),
      ];
      if (canMeasureMemory) {
        const value = await largestProcessMb(runTest(workspace, task.id));
        rows.push({ name: 'Its largest process', detail: 'peak resident memory', value, unit: ' MB', most: 300 });
      }
      return rows;
    },
  );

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
