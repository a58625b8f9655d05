// What a failed check hands to the lab: its cause, the request that it is about, and all else that it did.
import type { TaskMeta } from 'vitest';
import { type Exchange, MOST_BODY_CHARACTERS, type Trace } from '../../../scripts/engine/trace.ts';
import { toExchange } from '../../../scripts/http-file/show.ts';
import { evidence } from '../failure.ts';
import { settings } from '../settings.ts';
import { faultIn } from './causes.ts';
import { type Journey, journeyOf } from './journey.ts';
import { callOf, pathOf } from './path.ts';
import { type CallNote, journal, noteOf, type RequestNote } from './record.ts';

/** The length of a value outside the full trace. */
const SHORT = 400;
/** What all the bodies of one check's trace may add up to. The earliest are cut short first. */
const MOST_TRACE_CHARACTERS = 1_000_000;

/** Only a request that touches no data, and needs no quoting in any shell. */
function isRepeatable({ note, inside, visits }: Journey): boolean {
  const { path, headers, body } = note.exchange.request;
  const isPlain = /^[\w/.-]+$/.test(path) && !/[\da-f]{8}/.test(path) && !body && Object.keys(headers).length === 0;
  return isPlain && inside.isPlain && visits.every(({ calls }) => calls.length === 0);
}

function withPath(exchange: Exchange, note: RequestNote | undefined, most?: number): Exchange {
  const journey = journeyOf(note);
  if (!journey) return exchange;
  const path = pathOf(journey, most);
  return { ...exchange, path, isRepeatable: isRepeatable(journey) || undefined };
}

function traceOf(shown: Exchange | undefined): Trace {
  let room = MOST_TRACE_CHARACTERS;
  const events = journal.events.toReversed().map((event) => {
    const most = room > 0 ? MOST_BODY_CHARACTERS : SHORT;
    const described =
      'exchange' in event
        ? {
            kind: 'request' as const,
            isShown: event.exchange.request === shown?.request || undefined,
            ...withPath(toExchange(event.request, event.response, most), event, most),
          }
        : { kind: 'call' as const, ...callOf(event, most) };
    room -= JSON.stringify(described).length;
    return described;
  });
  return { events: events.reverse(), omitted: journal.omitted };
}

/** The request in which the code did something that is wrong in itself. Later requests only show the effects. */
export function findFault(): { exchange: Exchange; cause: string } | undefined {
  const requests = journal.events.filter((event) => 'exchange' in event).filter(({ isOnPurpose }) => !isOnPurpose);
  const shown = noteOf(evidence.exchange);
  for (const note of shown ? [shown, ...requests] : requests) {
    const journey = journeyOf(note);
    const cause = journey && faultIn(journey);
    if (cause) return { exchange: note.exchange, cause };
  }
  return undefined;
}

/** `message` is the failure's. Without a request, the call that it names is shown, or else the last. */
export function reportOn(message: string): Pick<TaskMeta, 'exchange' | 'call' | 'trace'> {
  const { exchange } = evidence;
  const isNamed = (event: RequestNote | CallNote) =>
    'sql' in event && message.includes(`\`${event.name.split('.').at(-1)}\``);
  // Of several such calls, any could be the one that is meant, and `explain` has them all.
  const named = journal.events.filter(isNamed);
  const last = named.length > 0 ? named.length === 1 && named[0] : journal.events.at(-1);
  return {
    exchange: exchange && withPath(exchange, noteOf(exchange), SHORT),
    call: !exchange && last && 'sql' in last ? callOf(last, SHORT) : undefined,
    trace: settings.inFull ? traceOf(exchange) : undefined,
  };
}
