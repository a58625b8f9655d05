// Turns the notes on a request into its path: names, places and words.
import type { Act, Call, Mounted, RequestPath, Step } from '../../../scripts/engine/trace.ts';
import type { Place } from '../../../scripts/files/code-frame.ts';
import { planted } from '../faults.ts';
import { isOfTask, isSuppliedFile, linesBefore, statementAt } from './authorship.ts';
import { isLearnersFunction } from './follow.ts';
import { isErrorHandler, type Layer, layersOf } from './layers.ts';
import { declarationOf, identify } from './names.ts';
import type { ActNote, CallNote, RequestNote, Visit } from './record.ts';
import { fits, mostSimilarFirst, mountedAfter, nameOf, type Route, routesOf } from './routes.ts';
import { learnersPlace, placeOfAct, placesIn } from './sites.ts';
import { describeValue } from './values.ts';

/** Middleware with such a name is for requests that no route takes. */
const BELONGS_LAST = /not.?found|404|405|fallback|unknown|unmatched|method/i;

/** A request to an app in this process, with what follows from the notes on it. */
export class Journey {
  readonly routes: Route[];
  readonly method: string;
  readonly path: string;
  readonly visits: Visit[];
  /** The routes that fit the request. */
  readonly matching: Route[];

  constructor(
    readonly note: RequestNote,
    readonly inside: NonNullable<RequestNote['inside']>,
  ) {
    this.routes = routesOf(inside.app);
    this.method = note.request.method;
    this.path = note.request.url.split('?')[0] ?? '';
    this.visits = inside.trail.visits;
    // The app may have rewritten the address, so a route that was entered fits whatever its path is.
    this.matching = this.routes.filter(
      (route) => fits(route, this.method, this.path) || route.layers.some((layer) => this.hasRun(layer)),
    );
  }

  hasRun(layer: Layer): boolean {
    return this.visits.some((visit) => visit.layer === layer && !visit.isSkipped);
  }

  routeOf(layer: Layer): Route | undefined {
    return this.routes.find(({ layers }) => layers.includes(layer));
  }

  /** The last function that ran. */
  get last(): Visit | undefined {
    return this.visits.findLast(({ isSkipped }) => !isSkipped);
  }

  get answerer(): Visit | undefined {
    return this.visits.find(({ acts }) => acts.some(({ kind }) => kind === 'answered'));
  }

  get missedRoute(): Route | undefined {
    return this.matching.find(({ handler }) => !this.hasRun(handler));
  }

  /** The app's error handlers that come after one which answered with a 500. */
  get missedErrorHandlers(): Layer[] {
    const { answerer } = this;
    const layers = layersOf(this.inside.app);
    const index = answerer?.incoming && this.note.response?.status === 500 ? layers.indexOf(answerer.layer) : -1;
    return index < 0
      ? []
      : layers.slice(index + 1).filter((layer) => isErrorHandler(layer) && isLearnersFunction(layer));
  }

  /** Middleware in the task's files that would have run, had it been mounted before the route that took the request. */
  get lateMiddleware(): Layer[] {
    const route = this.matching.findLast(({ handler }) => this.hasRun(handler));
    return (route ? mountedAfter(this.inside.app, route.handler, this.path) : []).filter((layer) => {
      if (layer.handle.length !== 3 || this.hasRun(layer) || isMiscountedErrorHandler(layer)) return false;
      const { name = '', place } = identify(layer);
      return place && isOfTask(place.file) && !BELONGS_LAST.test(name);
    });
  }

  /** Where a function is written. For one that has no name, that is where it is mounted. */
  sourceOf(layer: Layer): Place | undefined {
    const { name, place } = identify(layer);
    const declared = name ? declarationOf(name) : undefined;
    return declared && !isSuppliedFile(declared.file) ? declared : place;
  }

  describe(layer: Layer): Mounted {
    const { name, place } = identify(layer);
    const route = this.routeOf(layer);
    const role = isErrorHandler(layer) ? 'error handler' : route ? 'filter' : 'middleware';
    return { name: route?.handler === layer ? nameOf(route) : (name ?? role), place };
  }
}

export function journeyOf(note: RequestNote | undefined): Journey | undefined {
  return note?.inside && new Journey(note, note.inside);
}

/** A function that is written as an error handler, and that Express does not take for one. */
export function isMiscountedErrorHandler({ handle }: Layer): boolean {
  return handle.length !== 4 && /^(async\s*)?(function\s*\w*\s*)?\(\s*_?(e|err|error|thrown)\s*,/.test(String(handle));
}

export function placeOf(act: ActNote, { results }: Visit): Place | undefined {
  if (act.kind === 'threw') return act.error instanceof Error ? learnersPlace(placesIn(act.error.stack)) : undefined;
  const made = act.kind === 'answered' ? results.findLast(({ status }) => status === act.status) : undefined;
  return (made && placeOfAct(made.site)) ?? placeOfAct(act.site);
}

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
