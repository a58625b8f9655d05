import type { Mounted } from '../../../scripts/engine/trace.ts';
import type { Place } from '../../../scripts/files/code-frame.ts';
import { isOfTask, isSuppliedFile } from './authorship.ts';
import { isLearnersFunction } from './follow.ts';
import { isErrorHandler, type Layer, layersOf } from './layers.ts';
import { declarationOf, identify } from './names.ts';
import type { ActNote, RequestNote, Visit } from './record.ts';
import { fits, mountedAfter, nameOf, type Route, routesOf } from './routes.ts';
import { learnersPlace, placeOfAct, placesIn } from './sites.ts';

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
