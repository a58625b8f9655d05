import type { TaskMeta } from 'vitest';
import type { Exchange } from '../../../scripts/engine/trace.ts';
import { evidence } from '../failure.ts';
import { journeyOf } from './journey.ts';
import { journal, noteOf } from './record.ts';
import { subject } from './sentences.ts';

interface Failure {
  check: string;
  /** What worked before the task was begun is more basic than what the task adds. */
  usedToPass?: boolean;
  /** The middleware that kept the request from its route. */
  obstacle?: { source: string; subject: string };
}

/** Chooses the most basic of a file's failures. Each check builds an app of its own, so a function is known by its source. */
export class Lead {
  private readonly passedOn = new Set<string>();
  private readonly failures: Failure[] = [];
  private hasCause = false;

  /** Remembers which functions have let a request of the running check through. */
  notePassages(): void {
    const visits = journal.events.flatMap((event) => ('exchange' in event && event.inside?.trail.visits) || []);
    const functions = visits
      .filter(({ acts }) => acts.some(({ kind }) => kind === 'next'))
      .map(({ layer }) => layer.handle);
    for (const each of new Set(functions)) this.passedOn.add(String(each));
  }

  noteFailure(check: string, wasTrue: boolean | undefined, exchange: Exchange | undefined): void {
    // A check that sends no request, such as that of the types, does not displace a cause that a request has shown.
    const usedToPass = wasTrue && (exchange !== undefined || !this.hasCause);
    this.hasCause ||= evidence.cause !== undefined;
    const journey = journeyOf(noteOf(exchange));
    const route = journey?.missedRoute;
    const visit = journey?.visits.findLast(({ incoming, isSkipped }) => !incoming && !isSkipped);
    const isInTheWay = journey && route && visit && !journey.routeOf(visit.layer);
    const obstacle = isInTheWay ? { source: String(visit.layer.handle), subject: subject(journey, visit) } : undefined;
    this.failures.push({ check, usedToPass, obstacle });
  }

  choose(): TaskMeta['lead'] {
    const basicFirst = this.failures.toSorted((a, b) => Number(b.usedToPass ?? false) - Number(a.usedToPass ?? false));
    const blocked = basicFirst.filter(({ obstacle }) => obstacle && !this.passedOn.has(obstacle.source));
    const [dead, ...others] = blocked;
    if (dead && others.some(({ obstacle }) => obstacle?.source === dead.obstacle?.source)) {
      const sentence = `${dead.obstacle?.subject} let no request of these checks through, so every route behind it is dead.`;
      return { check: dead.check, sentence };
    }
    return basicFirst[0] === this.failures[0] ? undefined : basicFirst[0] && { check: basicFirst[0].check };
  }
}
