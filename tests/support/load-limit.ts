import { raise } from './guard/faults.ts';
import { LOAD_LIMIT_S } from './guard/watch.ts';

/** Makes it a fault if a file does not finish loading. It counts ticks, so a paused debugger uses up no time. */
export function withinLoadLimit<Module>(path: string, loading: Promise<Module>): Promise<Module> {
  let timer: NodeJS.Timeout | undefined;
  let seconds = 0;
  const limit = new Promise<never>((_resolve, reject) => {
    timer = setInterval(() => {
      if (++seconds !== LOAD_LIMIT_S) return;
      const advice =
        'Look in it, and in the files that it imports, for an `await` outside any function that never ends.';
      reject(raise(`${path} did not finish loading in ${LOAD_LIMIT_S} s. ${advice}`, path));
    }, 1000);
  });
  return Promise.race([loading, limit]).finally(() => clearInterval(timer));
}
