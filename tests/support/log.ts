import { pino } from 'pino';

/** pino's numbers for its levels. */
export const LEVELS = { info: 30, warn: 40, error: 50 };

/** A real pino logger, and the lines that it has written. */
export function aLog() {
  const lines: Record<string, unknown>[] = [];
  const logger = pino({ base: null, timestamp: false }, { write: (line) => void lines.push(JSON.parse(line)) });
  return { logger, lines, errors: () => lines.filter(({ level }) => Number(level) >= LEVELS.error) };
}
