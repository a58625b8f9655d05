import { type LevelWithSilent, type Logger, pino, stdSerializers } from 'pino';

/** Libraries hang whole requests and connections on their errors, credentials included. Only these three are safe. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const { type, message, stack } = stdSerializers.err(error);
  return { type, message, stack };
}

/** Writes one line of JSON for each entry to standard output. An error belongs under the key `err`. */
export function createLogger(level: LevelWithSilent): Logger {
  return pino({ level, serializers: { err: describeError } });
}
