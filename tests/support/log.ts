import { pino } from 'pino';
import { expect } from 'vitest';
import type { Response } from './client.ts';
import type { CourseRepository } from './data.ts';
import { eventually } from './eventually.ts';
import { show } from './failure.ts';
import { printedDuring } from './guard/output.ts';
import { serve } from './service.ts';

/** pino's numbers for its levels. */
export const LEVELS = { info: 30, warn: 40, error: 50 };

/** A real pino logger, and the lines that it has written. */
export function aLog() {
  const lines: Record<string, unknown>[] = [];
  const logger = pino({ base: null, timestamp: false }, { write: (line) => void lines.push(JSON.parse(line)) });
  return { logger, lines, errors: () => lines.filter(({ level }) => Number(level) >= LEVELS.error) };
}

const NOT_MOUNTED =
  'Its line must go to the `logger` that `createApp` was given. Middleware sees every request only if it is mounted before anything that can answer.';

/** Serves an app with a log of its own. `outcomeOf` gives the one line that a request adds to it, and what it printed. */
export async function logged(courses: CourseRepository, environment = 'production') {
  const { logger, lines } = aLog();
  const api = await serve(courses, { logger, environment });

  async function outcomeOf(request: () => Promise<Response> | undefined, advice = NOT_MOUNTED) {
    let response: Response | undefined;
    lines.length = 0;
    api.response = undefined;
    const printed = await printedDuring(async () => {
      response = await request();
      await eventually(() => api.response?.closed, 'The response was never ended.');
      await eventually(() => lines.length > 0, `This request was not logged. ${advice}`, 500);
    });
    expect(
      lines.length,
      `A request must be exactly one line in the log, and this one made ${lines.length}:${lines.map((line) => `\n  | ${show(line, 120)}`).join('')}`,
    ).toBe(1);
    return { line: lines[0], response, ...printed };
  }
  return { api, outcomeOf };
}
