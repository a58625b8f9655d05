import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { partsOf } from '../course/course.ts';
import { readText } from '../files/text.ts';
import { writeTree } from '../files/tree.ts';
import { exitOf, hasEnded } from '../system/processes.ts';
import { withScratchCopy } from '../workspace/modules.ts';
import { type Bench, canMeasureMemory, launch, processTree, type Row } from './measure.ts';

/** Half the class has finished, and the others are spread over the tasks. No two have the same text in a file that they edit. */
function writeClass({ course, series }: Bench, folder: string, size: number): void {
  const tasks = partsOf(course)[0]?.tasks ?? [];
  const edited = new Set(tasks.flatMap(({ files }) => files));
  for (let index = 0; index < size; index++) {
    const service = series.after(index % 2 ? tasks.at(-1) : tasks[(index / 2) % tasks.length]);
    const own = [...service].map(
      ([path, text]) => [path, edited.has(path) ? `// Learner ${index}\n${text}` : text] as const,
    );
    writeTree(join(folder, `learner-${index}`), new Map(own));
  }
}

/** Seconds, and the most memory that all its processes had at once. */
async function grade(
  bench: Bench,
  scratch: string,
  size: number,
): Promise<{ seconds: number; mb: number; folder: string }> {
  const [folder, out] = [join(scratch, `class-${size}`), join(scratch, `grades-${size}`)];
  writeClass(bench, folder, size);
  const began = performance.now();
  const child = launch(
    [process.execPath, join(bench.course.root, 'lab'), 'grade', folder, '--steps', '1-6', '--out', out],
    scratch,
  );
  let mb = 0;
  while (canMeasureMemory && !hasEnded(child)) {
    mb = Math.max(
      mb,
      processTree(child.pid).reduce((sum, { now }) => sum + now, 0),
    );
    await setTimeout(250);
  }
  await exitOf(child);
  const seconds = (performance.now() - began) / 1000;

  const fullMarks = readText(join(out, 'grades.csv')).match(/^learner-\d*[13579],(\d+),\1,/gm)?.length;
  if (fullMarks !== size / 2) throw new Error(`${size / 2} submissions deserve full marks, and ${fullMarks} got them.`);
  return { seconds, mb, folder };
}

export async function* gradingSpeed(bench: Bench): AsyncGenerator<Row> {
  const { root } = bench.course;
  const steps = [1, 2, 3, 4, 5].map((step) => `tests/step-0${step}`);
  yield* await withScratchCopy(root, new Map(), async (scratch): Promise<Row[]> => {
    const small = await grade(bench, scratch, 30);
    const began = performance.now();
    for (const name of readdirSync(small.folder))
      await exitOf(launch(['npx', 'vitest', 'run', ...steps], root, { LAB_WORKSPACE: join(small.folder, name) }));
    const loop = (performance.now() - began) / 1000;
    return [
      {
        name: 'Grading 30, against a loop of npx vitest run',
        detail: `${small.seconds.toFixed(0)} s against ${loop.toFixed(0)} s`,
        value: small.seconds / loop,
        unit: '×',
        most: 0.4,
      },
    ];
  });
}

export async function* gradingAtScale(bench: Bench): AsyncGenerator<Row> {
  yield* await withScratchCopy(bench.course.root, new Map(), async (scratch): Promise<Row[]> => {
    const [small, large] = [await grade(bench, scratch, 30), await grade(bench, scratch, 300)];
    const time = {
      name: 'Grading 300, against 30',
      detail: `${large.seconds.toFixed(0)} s against ${small.seconds.toFixed(0)} s`,
      value: large.seconds / small.seconds,
      unit: '×',
      most: 11,
    };
    const memory = {
      name: 'Its peak memory, against 30',
      detail: `${large.mb.toFixed(0)} MB against ${small.mb.toFixed(0)} MB, all processes`,
      value: large.mb / small.mb,
      unit: '×',
      most: 1.2,
    };
    return canMeasureMemory ? [time, memory] : [time];
  });
}
