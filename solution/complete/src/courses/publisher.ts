import type { Logger } from 'pino';
import type { Clock } from '../hosting/clock.ts';
import type { CourseRepository } from './repository.ts';

interface PublisherOptions {
  courses: CourseRepository;
  clock: Clock;
  logger: Logger;
  intervalMs: number;
  signal: AbortSignal;
}

/** Publishes scheduled courses until the signal is aborted. Unlike with `setInterval`, rounds can never overlap. */
export async function runPublisher({ courses, clock, logger, intervalMs, signal }: PublisherOptions): Promise<void> {
  while (!signal.aborted) {
    try {
      for (const { id } of await courses.publishDue(clock.now())) logger.info({ courseId: id }, 'Course published');
    } catch (err) {
      // No request is waiting for this, so an error that got out would end the whole process.
      logger.error({ err }, 'A round of publishing failed');
    }
    await clock.sleep(intervalMs, signal);
  }
}
