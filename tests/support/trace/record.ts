// The raw notes that are taken while a check runs. Taking them is cheap, and they are put into words only if it fails.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { Express } from 'express';
import { type Exchange, MOST_EVENTS, type Statement } from '../../../scripts/engine/trace.ts';
import type { HttpRequest, HttpResponse } from '../../../scripts/http-file/send.ts';
import { perProcess } from '../guard/process.ts';
import type { Layer } from './layers.ts';
import type { Site } from './sites.ts';

export interface CallNote {
  /** Such as `courses.find`. */
  name: string;
  args: unknown[];
  site: Site;
  state: 'returned' | 'threw' | 'unfinished';
  /** What it returned or threw. A promise stands for what it gave. */
  result?: unknown;
  isUnawaited?: boolean;
  sql: (Omit<Statement, 'parameters'> & { parameters: readonly unknown[] })[];
}

export type ActNote =
  | { kind: 'next'; site: Site }
  | { kind: 'passed-error'; site: Site; error: unknown }
  | { kind: 'threw'; error: unknown }
  | { kind: 'answered'; site: Site; status: number };

/** A request's visit to one of the app's functions. */
export interface Visit {
  layer: Layer;
  /** The error that it came with. */
  incoming?: { error: unknown };
  /** Express passed the function over, because of its number of parameters. */
  isSkipped?: boolean;
  acts: ActNote[];
  /** What the function returned, once it has ended. */
  end?: { value: unknown; isNext: boolean; isResponse: boolean };
  /** The results, such as `ok(…)`, that it made. */
  results: { status: unknown; site: Site }[];
  calls: CallNote[];
  /** It read `req.body` while that was undefined. */
  missedBody?: boolean;
}

/** What happened to one request inside the app. */
export interface Trail {
  visits: Visit[];
  /** The first error that it ran into, unless the check planted it. */
  thrown?: { value: unknown; afterAnswer: boolean };
  /** The status with which Express itself answered, after every function had passed the request on. */
  leftToExpress?: number;
  /** A status that was set after the answer had gone out. */
  lateStatus?: number;
}

export interface RequestNote {
  request: HttpRequest;
  response?: HttpResponse;
  exchange: Exchange;
  /** Missing for a service in another process. */
  inside?: { app: Express; trail: Trail; isPlain: boolean };
  /** The status that the check wanted, if it got another. */
  missedStatus?: number | '2xx';
  /** The check means this request to go wrong. */
  isOnPurpose?: boolean;
}

/** Where the running code is. The hooks that read this outlive a check file, so it belongs to the process. */
export const position = perProcess(
  'position',
  () => new AsyncLocalStorage<{ trail?: Trail; visit?: Visit; call?: CallNote }>(),
);

/** The latest requests of the running check, and the calls that it made itself. */
export const journal: { events: (RequestNote | CallNote)[]; omitted: number } = { events: [], omitted: 0 };

const notes = new WeakMap<Exchange, RequestNote>();

export function record(event: RequestNote | CallNote): void {
  if ('exchange' in event) notes.set(event.exchange, event);
  if (journal.events.push(event) <= MOST_EVENTS) return;
  journal.events.shift();
  journal.omitted++;
}

export function noteOf(exchange: Exchange | undefined): RequestNote | undefined {
  return exchange && notes.get(exchange);
}

export function clearJournal(): void {
  Object.assign(journal, { events: [], omitted: 0 });
}
