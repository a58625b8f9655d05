// Spreads tasks over the machine's cores. Each lane has a checker and a folder of its own.
import { availableParallelism } from 'node:os';
import type { Task } from '../course/course.ts';
import { Checker, type CheckRequest } from '../engine/checker.ts';
import { withScratchCopy } from '../workspace/modules.ts';
import { Trials } from './trials.ts';

const MOST_LANES = 4;

export interface Setting extends Pick<CheckRequest, 'command'> {
  root: string;
  env: NodeJS.ProcessEnv;
}

/** Does `work` for each task, and calls `show` with the results in the tasks' order. */
export async function inLanes<Result>(
  { root, env, command }: Setting,
  tasks: Task[],
  work: (task: Task, trials: Trials) => Promise<Result>,
  show: (task: Task, result: Result) => void,
): Promise<void> {
  const [waiting, unshown] = [[...tasks], [...tasks]];
  const results = new Map<Task, Result>();

  function showWhatIsReady(): void {
    for (const task of [...unshown]) {
      const result = results.get(task);
      if (result === undefined) return;
      show(task, result);
      unshown.shift();
    }
  }

  async function lane(folder: string): Promise<void> {
    const checker = new Checker(root, env);
    const trials = new Trials(checker, folder, command);
    try {
      for (let task = waiting.shift(); task; task = waiting.shift()) {
        trials.runs = 0;
        results.set(task, await work(task, trials));
        showWhatIsReady();
      }
    } finally {
      // After an error, the other lanes stop too.
      waiting.length = 0;
      await checker.close();
    }
  }

  const length = Math.min(tasks.length, availableParallelism(), MOST_LANES);
  const lanes = Array.from({ length }, () => withScratchCopy(root, new Map(), lane));
  await Promise.allSettled(lanes);
  await Promise.all(lanes);
}
