import { setTimeout } from 'node:timers/promises';
import { pathsOf } from '../course/course.ts';
import { Checker } from '../engine/checker.ts';
import { readText } from '../files/text.ts';
import { replaceTree } from '../files/tree.ts';
import { withScratchCopy } from '../workspace/modules.ts';
import { type Bench, benchEnvironment, median, type Row } from './measure.ts';

/** Time for the spare worker to get ready, as it has between two saves. */
const PAUSE_MS = 1200;
const COMMAND = { lab: '', suffix: '' };
const ROUNDS = 3;

/** What a check file imports if it starts a process: the service, a compiler, another Vitest or a database. */
const STARTS_PROCESSES = /Server\b|engine\/typecheck|support\/(types|planted|postgres)/;

/** Each task's check on its solution, as the loop runs it. */
export async function* warmChecks({ course, series }: Bench): AsyncGenerator<Row> {
  const checker = new Checker(course.root, benchEnvironment);
  const times = await withScratchCopy(course.root, new Map(), async (workspace) => {
    const measured = [];
    for (const task of course.tasks) {
      replaceTree(workspace, series.after(task));
      const samples = [];
      for (let round = 0; round <= ROUNDS; round++) {
        checker.prepare();
        await checker.rehearse(course, COMMAND);
        await setTimeout(round > 0 ? PAUSE_MS : 0);
        const began = performance.now();
        const { status } = await checker.check(task, { workspace, seed: round, command: COMMAND });
        if (status !== 'passed') throw new Error(`The solution of ${task.id} does not pass.`);
        if (round > 0) samples.push((performance.now() - began) / 1000);
      }
      const starts = STARTS_PROCESSES.test(readText(`${course.root}/${pathsOf(task).check}`));
      measured.push({ task, starts, seconds: median(samples) });
    }
    return measured;
  }).finally(() => checker.close());

  for (const [first, last] of [
    [1, 6],
    [7, 10],
    [11, 14],
  ] as const) {
    for (const starts of [false, true]) {
      const own = times
        .filter((each) => each.starts === starts && each.task.step >= first && each.task.step <= last)
        .sort((a, b) => b.seconds - a.seconds);
      const detail = own
        .slice(0, 4)
        .map(({ task, seconds }) => `${task.id}: ${seconds.toFixed(2)} s`)
        .join(', ');
      const name = `Slowest warm check of steps ${first}–${last}, ${starts ? 'with' : 'without'} processes`;
      yield { name, detail, value: own[0]?.seconds ?? 0, unit: ' s', most: starts ? 5 : 1 };
    }
  }
}
