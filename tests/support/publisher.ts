import { expect, onTestFinished } from 'vitest';
import { ManualClock } from './clock.ts';
import type { CourseRepository } from './data.ts';
import { eventually } from './eventually.ts';
import { CheckFailure, isRecord, lines, show } from './failure.ts';
import { planted } from './faults.ts';
import { load } from './load.ts';
import { aLog } from './log.ts';
import { ownFrameIn } from './printed-errors.ts';
import { describeThrown } from './thrown.ts';

/** No default that a learner might have written in its place is this long. */
export const INTERVAL_MS = 73_000;

const START = Date.UTC(2100, 0, 1);

/** The time of a later round of the publisher, as ISO text. Round 0 is the one that it starts with. */
export const atRound = (round: number): string => new Date(START + round * INTERVAL_MS).toISOString();

function describeEnd(error: unknown): string {
  if (!planted.has(error)) return describeThrown('It threw', error);
  return 'The check made `publishDue` fail, and that error came out of `runPublisher`.';
}

/** The learner's publisher, on a clock that only a check moves. */
export class Publisher {
  readonly clock = new ManualClock(START);
  readonly log = aLog();
  readonly stop = new AbortController();
  /** How its promise was settled, once it has been. */
  end: string | undefined;
  /** What each call of `publishDue` was given. */
  private readonly askedFor: unknown[] = [];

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
    const watched = new Proxy(courses, {
      get(target, name) {
        const member = Reflect.get(target, name);
        if (typeof member !== 'function') return member;
        return (...args: unknown[]) => {
          if (name === 'publishDue') publisher.askedFor.push(args[0]);
          return member.apply(target, args);
        };
      },
    });
    Promise.resolve(
      runPublisher({ courses: watched, clock, logger: log.logger, intervalMs: INTERVAL_MS, signal: stop.signal }),
    ).then(
      () => Object.assign(publisher, { end: 'It returned.' }),
      (error) => Object.assign(publisher, { end: describeEnd(error) }),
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
    const requirement = 'Between rounds, the publisher must wait with `clock.sleep(intervalMs, signal)`.';
    await eventually(() => this.clock.hasSleeper || this.end, `${requirement} It has not called that.`, 500);
    if (this.end) {
      const hasFailed = this.log.errors().length > 0 || this.end.includes('`publishDue` fail');
      const when = hasFailed ? ', also after a round has failed' : '';
      throw new CheckFailure(lines(`The publisher must run until it is stopped${when}.`, this.end));
    }
    expect(this.clock.sleeps.at(-1), `${requirement} It asked for another length.`).toBe(INTERVAL_MS);
  }

  /** What the latest round has done, for a course that it has treated wrongly. */
  describeRound(): string {
    const [{ err } = {}] = this.log.errors();
    if (isRecord(err)) return lines(ownFrameIn(String(err.stack)), `A round has failed, and logged: ${err.message}.`);
    const [now, asked] = [this.clock.now(), this.askedFor.at(-1)];
    if (this.askedFor.length === 0) return 'The publisher went to sleep, and has not called `publishDue` yet.';
    if (!(asked instanceof Date)) return `\`publishDue\` takes a \`Date\`, and was given ${show(asked)}.`;
    if (asked.getTime() === now.getTime()) return '`publishDue` was called with the right time.';
    const lead = `The clock says ${now.toISOString()}, and \`publishDue\` was last given ${asked.toISOString()}.`;
    return asked.getTime() < START ? `${lead} That is the real time: ask \`clock.now()\`, never \`new Date()\`.` : lead;
  }
}

/** Whether some text of a log tells which course it is about, in any of the ways that a learner may choose. */
export function mentions(text: string, { id, slug, title }: { id: string; slug: string; title: string }): boolean {
  return [id, slug, title].some((name) => text.includes(name));
}
