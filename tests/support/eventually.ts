import { setTimeout } from 'node:timers/promises';
import { CheckFailure } from './failure.ts';

const TICK_MS = 10;

/** Waits for something that happens in the background. Ticks are counted, so a paused debugger uses up no patience. */
export async function eventually(
  holds: () => unknown,
  failure: string | (() => string),
  patienceMs = 3000,
): Promise<void> {
  for (let waitedMs = 0; !(await holds()); waitedMs += TICK_MS) {
    if (waitedMs >= patienceMs) throw new CheckFailure(typeof failure === 'string' ? failure : failure());
    await setTimeout(TICK_MS);
  }
}
