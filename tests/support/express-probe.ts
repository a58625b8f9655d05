// Looks inside the learner's Express app. What it finds only words a failure, with one exception: see `afterAnswer`.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ErrorRequestHandler, Express } from 'express';
import { planted } from './faults.ts';
import { perProcess } from './guard/process.ts';

interface Layer {
  name: string;
  path?: string;
  handle: { stack?: Layer[] };
  route?: { methods: Record<string, boolean> };
  /** Some versions of Express's router return the matched part, and others leave it in `path`. */
  match(path: string): boolean | { path: string };
  handleRequest(req: IncomingMessage, res: ServerResponse, next: unknown): void;
  handleError(error: unknown, req: IncomingMessage, res: ServerResponse, next: unknown): void;
}

/** What happened to one request inside the app. */
export interface Trail {
  /** The first error that it ran into. */
  thrown?: { value: unknown; afterAnswer: boolean };
  /** The name of the last function that it was handed to. */
  lastStop?: string;
  /** It went to the error handlers, if only for a fault that the check planted. */
  hasFailed?: boolean;
}

const trails = perProcess('trails', () => new WeakMap<IncomingMessage, Trail>());
const probed = perProcess('probed', () => new WeakSet<object>());

export function trailOf(req: IncomingMessage): Trail {
  const trail = trails.get(req) ?? {};
  trails.set(req, trail);
  return trail;
}

/** Express's types leave out the methods of a layer. */
function layersOf({ router }: { router: object }): Layer[] {
  return Reflect.get(router, 'stack');
}

/** Makes the app leave a trail for each request. */
export function probe(app: Express): void {
  // Without a layer after the last route, an error from that route would pass none.
  const passOn: ErrorRequestHandler = (error, _req, _res, next) => next(error);
  app.use(passOn);

  const prototype: Layer = Object.getPrototypeOf(layersOf(app)[0]);
  if (probed.has(prototype)) return;
  probed.add(prototype);

  const { handleRequest, handleError } = prototype;
  prototype.handleRequest = function (req, res, next) {
    trailOf(req).lastStop = this.name;
    handleRequest.call(this, req, res, next);
  };
  prototype.handleError = function (value, req, res, next) {
    const trail = trailOf(req);
    if (!planted.has(value)) trail.thrown ??= { value, afterAnswer: res.writableEnded };
    trail.lastStop = this.name;
    trail.hasFailed = true;
    handleError.call(this, value, req, res, next);
  };
}

function reaches(layers: Layer[], method: string, path: string): boolean {
  return layers.some((layer) => {
    const match = layer.match(path);
    if (!match) return false;
    if (layer.route) return layer.route.methods[method] === true;
    return reaches(layer.handle.stack ?? [], method, path.slice((match === true ? layer : match).path?.length) || '/');
  });
}

export function hasRoute(app: Express, method: string, path: string): boolean {
  try {
    return reaches(layersOf(app), method.toLowerCase(), path);
  } catch {
    // The path matched a route, and a parameter in it could not be decoded.
    return true;
  }
}
