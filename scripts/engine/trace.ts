// What the learner's code did during a failed check, as data. It words a failure, and never decides one.
import type { Place } from '../files/code-frame.ts';

/** A statement that was sent to the database. */
export interface Statement {
  sql: string;
  /** As JSON. */
  parameters: string;
  /** Such as `2 rows`, or the error. It is missing if the statement never finished. */
  outcome?: string;
}

/** A call of a repository's method. Values are JSON where they can be. */
export interface Call {
  /** Such as `courses.find`. */
  name: string;
  args: string[];
  outcome: 'returned' | 'threw' | 'unfinished';
  /** What it returned or threw. */
  value?: string;
  /** It gave a promise, and nothing waited for that. */
  isUnawaited?: true;
  place?: Place;
  sql: Statement[];
}

/** One thing that a middleware or a handler did. */
export interface Act {
  kind: 'next' | 'passed-error' | 'answered' | 'threw' | 'returned' | 'unfinished' | 'skipped';
  /** The same in words, such as `answered 404`. */
  text: string;
  place?: Place;
  /** The line of code at that place, with the lines that its open bracket leads to. */
  code?: string;
  /** If the act is in one of the task's files and led to the answer: the few lines of its function before that one. */
  before?: string[];
  /** That line has nothing to do with the failure. A short view leaves it out. */
  isMinor?: true;
}

/** A middleware, a filter or a handler that a request came to. */
export interface Step {
  name: string;
  /** Where it is mounted. */
  place?: Place;
  acts: Act[];
  calls: Call[];
  /** It only passed the request on, and the task has nothing to do with it. A short view may fold it away. */
  isMinor?: true;
}

/** A route such as `GET /api/courses/:id`, or an error handler. */
export interface Mounted {
  name: string;
  place?: Place;
}

/** A request's way through the learner's app. */
export interface RequestPath {
  steps: Step[];
  /** What it never came to: a route that matches, middleware that is mounted after its route, or error handlers. */
  notReached: Mounted[];
  /** If no route matches the request: those that exist, the most similar first. */
  routes?: Mounted[];
}

/** A request and its response. Bodies may be cut short. */
export interface Exchange {
  request: { method: string; path: string; headers: Record<string, string>; body?: string };
  response?: { status: number; statusText: string; headers: Record<string, string>; body: string };
  /** Missing for a service that ran in a process of its own. */
  path?: RequestPath;
  /** The learner's running service would answer the same, since no data, token or option of the check is involved. */
  isRepeatable?: true;
}

/** A request that a check sent, or a call that it made itself. */
export type TraceEvent = ({ kind: 'request'; isShown?: true } & Exchange) | ({ kind: 'call' } & Call);

/** All that a check did, in order. */
export interface Trace {
  events: TraceEvent[];
  /** How many earlier events were left out. */
  omitted: number;
}

export const MOST_EVENTS = 100;
export const MOST_BODY_CHARACTERS = 100_000;
