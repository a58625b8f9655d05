// Follows a request through an app, and notes what each function does with it. The functions see no difference.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ErrorRequestHandler, Express } from 'express';
import { planted } from '../faults.ts';
import { perProcess } from '../guard/process.ts';
import { isErrorHandler, isUnhooked, type Layer, layersOf, mounts, type Next } from './layers.ts';
import { position, type Trail, type Visit } from './record.ts';
import { here } from './sites.ts';

const trails = perProcess('trails', () => new WeakMap<IncomingMessage, Trail>());

/** Without a layer after the last route, an error from that route would pass none. */
const passOn = perProcess('pass-on', (): ErrorRequestHandler => (error, _req, _res, next) => next(error));

/** Routers and routes only choose the next function, and `passOn` is not the learner's. */
export function isLearnersFunction({ route, handle }: Layer): boolean {
  return !route && !handle.stack && !Object.is(handle, passOn);
}

/** Gives a stand-in for a layer, whose function notes how the real one ends, and a `next` that notes each call. */
function visit(
  layer: Layer,
  trail: Trail,
  res: ServerResponse,
  next: Next,
  incoming?: Visit['incoming'],
): [Layer, Next] {
  const note: Visit = { layer, incoming, acts: [], results: [], calls: [] };
  trail.visits.push(note);
  if (incoming ? !isErrorHandler(layer) : layer.handle.length > 3) {
    note.isSkipped = true;
    return [layer, next];
  }

  const goOn: Next = (error) => position.run({ trail }, next, error);
  const ownNext: Next = (error) => {
    const isError = Boolean(error) && error !== 'route' && error !== 'router';
    note.acts.push(isError ? { kind: 'passed-error', site: here(), error } : { kind: 'next', site: here() });
    goOn(error);
  };
  const ended = (value: unknown) => {
    note.end = { value, isNext: value === ownNext, isResponse: value === res };
  };
  const threw = (error: unknown) => note.acts.push({ kind: 'threw', error });

  function handle(...args: unknown[]): unknown {
    try {
      const value = position.run({ trail, visit: note }, layer.handle, ...args.slice(0, -1), ownNext);
      // Express handles this promise's rejection too, so looking at it hides none.
      if (value instanceof Promise) value.then(ended, threw);
      else ended(value);
      return value;
    } catch (error) {
      threw(error);
      throw error;
    }
  }
  Object.defineProperty(handle, 'length', { value: layer.handle.length });
  return [Object.create(layer, { handle: { value: handle } }), goOn];
}

/** Makes the app leave a trail for each request that `follow` is told of. */
export function probe(app: Express): void {
  app.use(passOn);
  const layers = layersOf(app);
  for (const layer of layers.slice(-1)) mounts.delete(layer);
  const prototype: Layer = Object.getPrototypeOf(layers[0]);
  if (!isUnhooked(prototype)) return;

  const { handleRequest, handleError } = prototype;
  prototype.handleRequest = function (req, res, next) {
    const trail = trails.get(req);
    const [layer, goOn] = trail && isLearnersFunction(this) ? visit(this, trail, res, next) : [this, next];
    handleRequest.call(layer, req, res, goOn);
  };
  prototype.handleError = function (error, req, res, next) {
    const trail = trails.get(req);
    if (trail && !planted.has(error)) trail.thrown ??= { value: error, afterAnswer: res.writableEnded };
    const [layer, goOn] = trail && isLearnersFunction(this) ? visit(this, trail, res, next, { error }) : [this, next];
    handleError.call(layer, error, req, res, goOn);
  };
}

/** Hands a request to the app. `trail` gets the notes. */
export function follow(app: Express, req: IncomingMessage, res: ServerResponse, trail: Trail): void {
  trails.set(req, trail);
  const currentVisit = () => (position.getStore()?.trail === trail ? position.getStore()?.visit : undefined);

  let sent: number | undefined;
  // Node calls this before the first byte of every answer.
  const writeHead = (status: number, ...rest: unknown[]) => {
    const result = Reflect.apply(Object.getPrototypeOf(res).writeHead, res, [status, ...rest]);
    sent = status;
    const visit = currentVisit();
    if (visit) visit.acts.push({ kind: 'answered', site: here(), status });
    else if (trail.visits.every(({ acts, isSkipped }) => isSkipped || acts.length > 0)) trail.leftToExpress = status;
    else trail.visits.at(-1)?.acts.push({ kind: 'answered', site: here(), status });
    return result;
  };
  Object.defineProperty(res, 'writeHead', { value: writeHead, configurable: true, writable: true });
  res.once('finish', () => {
    if (res.statusCode !== sent) trail.lateStatus = res.statusCode;
  });

  let body: unknown;
  Object.defineProperty(req, 'body', {
    configurable: true,
    set: (value) => {
      body = value;
    },
    get() {
      const visit = currentVisit();
      if (visit && body === undefined) visit.missedBody = true;
      return body;
    },
  });
  position.run({ trail }, () => app(req, res));
}
