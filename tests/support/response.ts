import type { Exchange } from '../../scripts/engine/trace.ts';
import type { HttpResponse } from '../../scripts/http-file/send.ts';
import { faultIn, routingFault, unhandledError } from './trace/causes.ts';
import { journeyOf } from './trace/journey.ts';
import { type CallNote, noteOf, type RequestNote } from './trace/record.ts';

/**
 * A response, with what was seen inside the app. Use that to word a failure, and never to decide one. For a service in
 * another process, the lists are empty and the rest is undefined.
 */
export interface Response extends HttpResponse {
  exchange: Exchange;
  /** Why the app gave this answer, if the request's path shows that. */
  readonly cause: string | undefined;
  /** The calls of repositories that were made for this request. */
  readonly calls: Pick<CallNote, 'name' | 'args' | 'result'>[];
  /** The names of the functions that it went through. */
  readonly passed: string[];
  /** Whether the last function of a matching route ran. */
  readonly reachedHandler: boolean | undefined;
  /** The first error that it ran into, unless the check planted that. */
  readonly thrown: unknown;
}

/** All of this is worked out only if a check asks, which it does when it fails. */
export function observed(response: HttpResponse, note: RequestNote): Response {
  const visits = note.inside?.trail.visits ?? [];
  return {
    ...response,
    exchange: note.exchange,
    get cause() {
      const journey = journeyOf(note);
      if (!journey) return undefined;
      return faultIn(journey) ?? (note.isOnPurpose ? undefined : (unhandledError(journey) ?? routingFault(journey)));
    },
    get calls() {
      return visits.flatMap(({ calls }) => calls);
    },
    get passed() {
      const journey = journeyOf(note);
      return visits.flatMap(({ layer, isSkipped }) => (journey && !isSkipped ? [journey.describe(layer).name] : []));
    },
    get reachedHandler() {
      const journey = journeyOf(note);
      return journey?.matching.some(({ handler }) => journey.hasRun(handler));
    },
    get thrown() {
      return note.inside?.trail.thrown?.value;
    },
  };
}

/** For a request that is meant to go wrong. That no route answers it, or that it makes a library throw, is then no cause. */
export function onPurpose(response: Response): Response {
  const note = noteOf(response.exchange);
  if (note) note.isOnPurpose = true;
  return response;
}
