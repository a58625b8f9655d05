// Turns the notes on a request into its path: names, places and words.
import type { Act, Call, RequestPath, Step } from '../../../scripts/engine/trace.ts';
import { planted } from '../faults.ts';
import { isOfTask, linesBefore, statementAt } from './authorship.ts';
import { isMiscountedErrorHandler, type Journey, placeOf } from './journey.ts';
import type { ActNote, CallNote, RequestNote, Visit } from './record.ts';
import { mostSimilarFirst } from './routes.ts';
import { placeOfAct } from './sites.ts';
import { describeValue } from './values.ts';

function wordsFor(act: ActNote, { incoming }: Visit): string {
  if (act.kind === 'answered') return `answered ${act.status}`;
  if (act.kind === 'next') return incoming ? 'called next() without the error' : 'called next()';
  if (incoming && Object.is(act.error, incoming.error)) return 'passed the error on';
  const { error } = act;
  const what = error instanceof Error ? error.constructor.name : describeValue(error, 24);
  const whose = planted.has(error) ? ', which the check planted' : '';
  return act.kind === 'threw' ? `threw ${what}${whose}` : `called next(${what})${whose}`;
}

/** A line that passes a request on matters if the request should have been refused, and one that passes an error on if the status is wrong. */
function isIncidental(act: ActNote, visit: Visit, { missedStatus }: RequestNote, code = ''): boolean {
  if (act.kind === 'next' && !visit.incoming)
    return !(Number(missedStatus) >= 400) || /^(return )?next\(\);?$/.test(code.trim());
  return act.kind === 'passed-error' && Object.is(act.error, visit.incoming?.error) && missedStatus === undefined;
}

/** It gave the answer, or it let a request through that nothing refused afterwards. */
function isDecisive({ kind }: ActNote, { missedStatus, response }: RequestNote): boolean {
  const status = response?.status ?? 500;
  return kind === 'answered' ? status < 500 : kind === 'next' && missedStatus !== undefined && status < 400;
}

function actsOf(visit: Visit, note: RequestNote): Act[] {
  const { acts, end, isSkipped, incoming, layer } = visit;
  if (isSkipped) {
    const text = incoming
      ? `was skipped: it has ${layer.handle.length} parameters, not 4`
      : 'was skipped: no error yet';
    return [{ kind: 'skipped', text }];
  }
  if (acts.length > 0) {
    return acts.map((act) => {
      const place = placeOf(act, visit);
      const code = place && statementAt(place)?.slice(0, 300);
      const isMinor = (acts.length === 1 && isIncidental(act, visit, note, code)) || undefined;
      const before =
        place && isOfTask(place.file) && !isMinor && isDecisive(act, note) ? linesBefore(place, 4) : undefined;
      return { kind: act.kind, text: wordsFor(act, visit), place, code, before, isMinor };
    });
  }
  if (!end) return [{ kind: 'unfinished', text: 'never finished' }];
  const value = end.isResponse ? '`res`' : describeValue(end.value, 24);
  return [{ kind: 'returned', text: end.value === undefined ? 'ended with no answer' : `returned ${value}` }];
}

export function callOf({ name, args, site, state, result, isUnawaited, sql }: CallNote, most?: number): Call {
  return {
    name,
    args: args.map((value) => describeValue(value, most)),
    outcome: state,
    value: state === 'unfinished' ? undefined : describeValue(result, most),
    isUnawaited: isUnawaited || undefined,
    place: placeOfAct(site),
    sql: sql.map((statement) => ({ ...statement, parameters: describeValue(statement.parameters, most) })),
  };
}

/** Express passes over many functions for good reason. These are the ones that the learner meant to run. */
function isWorthShowing(journey: Journey, { isSkipped, incoming, layer }: Visit): boolean {
  if (!isSkipped) return true;
  if (incoming) return isMiscountedErrorHandler(layer);
  const hasFailed = journey.visits.some(({ acts }) => acts.some(({ kind }) => /^(threw|passed-error)$/.test(kind)));
  return hasFailed && (journey.note.response?.status ?? 500) >= 500;
}

/** `most` limits the length of each value. */
export function pathOf(journey: Journey, most?: number): RequestPath {
  const { missedRoute, missedErrorHandlers, matching, routes, method, path, inside, note } = journey;
  const steps = journey.visits
    .filter((visit) => isWorthShowing(journey, visit))
    .map((visit): Step => {
      const { name, place } = journey.describe(visit.layer);
      const acts = actsOf(visit, note);
      const [only, second] = acts;
      const isPassing = !second && only?.text === (visit.incoming ? 'passed the error on' : 'called next()');
      // Every app has Express's own parser, so that it is mounted in one of the task's files means nothing.
      const file = visit.layer.name === 'jsonParser' ? undefined : (only?.place ?? place)?.file;
      const isMinor = isPassing && visit.calls.length === 0 && !(file && isOfTask(file));
      return { name, place, acts, calls: visit.calls.map((call) => callOf(call, most)), isMinor: isMinor || undefined };
    });

  const { leftToExpress } = inside.trail;
  if (leftToExpress !== undefined) {
    const text = `answered ${leftToExpress} by itself`;
    steps.push({ name: 'Express', acts: [{ kind: 'answered', text }], calls: [] });
  }

  // What earlier tasks have mounted after a route is there on purpose.
  const late = journey.lateMiddleware.filter(
    (layer) => !/^(jsonParser|serveStatic)$/.test(layer.name) && isOfTask(journey.sourceOf(layer)?.file ?? ''),
  );
  const isUnrouted = matching.length === 0 && [404, 405].includes(note.response?.status ?? 0) && !note.isOnPurpose;
  const known = isUnrouted
    ? mostSimilarFirst(routes, method, path).map(({ handler }) => journey.describe(handler))
    : undefined;
  return {
    steps,
    notReached: [...(missedRoute ? [missedRoute.handler] : []), ...late, ...missedErrorHandlers].map((layer) =>
      journey.describe(layer),
    ),
    routes: known,
  };
}
