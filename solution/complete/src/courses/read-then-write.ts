import type { Precondition } from '../http/etag.ts';
import { failed, type Outcome } from '../outcome.ts';

/**
 * Reads a course, tests the precondition on its version, and writes. `write` must make that version a condition of its
 * change, and give `undefined` if another writer came first. That one has then succeeded, so the retries come to an end.
 */
export async function readThenWrite<Course extends { version: number }, Written extends Outcome<unknown, string>>(
  read: () => Promise<Outcome<Course, 'not-found'>>,
  precondition: Precondition | undefined,
  write: (course: Course) => Promise<Written | undefined>,
): Promise<Written | Outcome<never, 'not-found' | 'stale'>> {
  for (;;) {
    const found = await read();
    if (!found.ok) return found;
    if (precondition && !precondition(found.value.version))
      return failed('stale', 'The course has changed since you read it.');

    const written = await write(found.value);
    if (written) return written;
  }
}
