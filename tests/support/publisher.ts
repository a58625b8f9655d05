import { expect, onTestFinished } from 'vitest';
import { ManualClock } from './clock.ts';
import type { CourseRepository } from './data.ts';
import { eventually } from './eventually.ts';
import { load } from './load.ts';
import { aLog } from './log.ts';

/** No default that a learner might have written in its place is this long. */
export const INTERVAL_MS = 73_000;

const START = Date.UTC(2100, 0, 1);

/** The time of a later round of the publisher, as ISO text. Round 0 is the one that it starts with. */
export const atRound = (round: number): string => new Date(START + round * INTERVAL_MS).toISOString();

/** The learner's publisher, on a clock that only a check moves. */
export class Publisher {
  readonly clock = new ManualClock(START);
  readonly log = aLog();
  readonly stop = new AbortController();
  /** How its promise was settled, once it has been. */
  end: string | undefined;

  /** Does not wait for the first round. */
  static async launch(courses: CourseRepository): Promise<Publisher> {
    const runPublisher = await load<(options: object) => unknown>(
      'src/courses/publisher.ts',
      'runPublisher',
      'It takes `{ courses, clock, logger, intervalMs, signal }`.',
    );
    const publisher = new Publisher();
    const { clock, log, stop } = publisher;
    // The level of a course's line is the learner's choice.
    log.logger.level = 'trace';
    onTestFinished(() => stop.abort());
    Promise.resolve(
      runPublisher({ courses, clock, logger: log.logger, intervalMs: INTERVAL_MS, signal: stop.signal }),
    ).then(
      () => Object.assign(publisher, { end: 'It returned.' }),
      (error) => Object.assign(publisher, { end: `It threw ${error}.` }),
    );
    return publisher;
  }

  static async start(courses: CourseRepository): Promise<Publisher> {
    const publisher = await Publisher.launch(courses);
    await publisher.untilAsleep();
    return publisher;
  }

  async nextRound(): Promise<void> {
    this.clock.advance(INTERVAL_MS);
    await this.untilAsleep();
  }

  private async untilAsleep(): Promise<void> {
    const advice = 'Between rounds, wait with `clock.sleep(intervalMs, signal)`.';
    await eventually(() => this.clock.hasSleeper || this.end, advice, 500);
    expect(
      this.end,
      `The publisher must run until it is stopped, also after a round has failed. ${this.end}`,
    ).toBeUndefined();
    expect(this.clock.sleeps.at(-1), `${advice} Every sleep is exactly that long.`).toBe(INTERVAL_MS);
  }
}

/** Whether some text of a log tells which course it is about, in any of the ways that a learner may choose. */
export function mentions(text: string, { id, slug, title }: { id: string; slug: string; title: string }): boolean {
  return [id, slug, title].some((name) => text.includes(name));
}
