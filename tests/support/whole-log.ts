import { pino } from 'pino';

/** A real pino logger that keeps every level, and what it has written, as text. */
export function aWholeLog() {
  const written: string[] = [];
  const logger = pino({ level: 'trace', base: null, timestamp: false }, { write: (line) => void written.push(line) });
  return { logger, output: () => written.join('') };
}
