// The routes that an app has, and which of them a request fits or nearly fits.
import type { Express } from 'express';
import { distance } from 'fastest-levenshtein';
import { isErrorHandler, type Layer, layersOf, mounts } from './layers.ts';

export interface Route {
  method: string;
  /** With the prefixes of its routers, such as `/api/courses/:id`. */
  pattern: string;
  /** Its filters, its handler and its error handlers. */
  layers: Layer[];
  handler: Layer;
  matches(path: string): boolean;
}

/** What is left of a path once a layer has taken its part, or undefined if it does not fit. */
type Take = (path: string) => string | undefined;

function after(take: Take, layer: Layer): Take {
  return (whole) => {
    const path = take(whole);
    const match = path !== undefined && layer.match(path);
    return match ? path.slice((match === true ? layer : match).path?.length) || '/' : undefined;
  };
}

function isTaken(take: Take, path: string): boolean {
  try {
    return take(path) !== undefined;
  } catch {
    // The path fits, and a parameter in it could not be decoded.
    return true;
  }
}

function routesIn(layers: Layer[], prefix: string, take: Take): Route[] {
  return layers.flatMap((layer) => {
    const { route, handle } = layer;
    const rest = after(take, layer);
    if (!route)
      return routesIn(handle.stack ?? [], prefix + (mounts.get(layer)?.prefix ?? '').replace(/\/$/, ''), rest);

    const pattern = prefix && route.path === '/' ? prefix : prefix + String(route.path);
    const matches = (path: string) => isTaken(rest, path);
    return [...new Set(route.stack.map(({ method }) => method))].flatMap((method) => {
      const own = route.stack.filter((each) => each.method === method);
      const handler = own.findLast((each) => !isErrorHandler(each)) ?? own[0];
      return handler ? [{ method: method?.toUpperCase() ?? 'ALL', pattern, layers: own, handler, matches }] : [];
    });
  });
}

/** The functions that Express would come to after the route of `handler`, for this path, and that belong to no route. */
export function mountedAfter(app: Express, handler: Layer, path: string): Layer[] {
  const inOrder = (layers: Layer[], take: Take): Layer[] =>
    layers.flatMap((layer) => {
      if (layer.route) return layer.route.stack.filter((each) => each === handler);
      const rest = after(take, layer);
      if (layer.handle.stack) return inOrder(layer.handle.stack, rest);
      return isTaken(rest, path) ? [layer] : [];
    });
  const all = inOrder(layersOf(app), (whole) => whole);
  return all.slice(all.indexOf(handler) + 1);
}

export function routesOf(app: Express): Route[] {
  return routesIn(layersOf(app), '', (path) => path);
}

export function nameOf({ method, pattern }: Route): string {
  return `${method} ${pattern}`;
}

export function fits(route: Route, method: string, path: string): boolean {
  return [method, 'ALL', method === 'HEAD' && 'GET'].includes(route.method) && route.matches(path);
}

/** A request's path as a route would be written. */
export function patternOf(path: string): string {
  return path.replace(/[\da-f]{8}-[\da-f-]{27}/g, ':id');
}

export function mostSimilarFirst(routes: Route[], method: string, path: string): Route[] {
  const gap = (route: Route) => distance(route.pattern, patternOf(path)) + (route.method === method ? 0 : 5);
  return routes.toSorted((a, b) => gap(a) - gap(b));
}

/** Why a route that was plainly meant for this path does not fit it. It is undefined for any other route. */
export function flawOf(route: Route, path: string): string | undefined {
  const { pattern } = route;
  const wanted = path.split('/').filter(Boolean);
  const isLike = (written: string[]) =>
    written.length === wanted.length && written.every((part, index) => part.startsWith(':') || part === wanted[index]);
  const parts = pattern.split('/').filter(Boolean);

  if (!pattern.startsWith('/') && isLike(parts.filter((part) => part !== '.')))
    return 'Its path must start with a slash.';
  for (let length = 1; length <= wanted.length; length++) {
    const start = wanted.slice(0, length);
    if (parts.slice(0, length).join() === start.join() && isLike(parts.slice(length)))
      return `The prefix is written twice: inside a group, a path starts after /${start.join('/')}.`;
  }
  if (isLike(['api', ...parts])) return 'It lacks the /api at the start.';
  if (parts[0] === 'api' && isLike(parts.slice(1))) return 'It is under /api, where this one does not belong.';
  if (
    isLike(
      pattern
        .replace(/(?<=\w):/g, '/:')
        .split('/')
        .filter(Boolean),
    ) &&
    /\w:/.test(pattern)
  )
    return 'A slash is missing before its parameter.';
  if (/^(PUT|PATCH|DELETE)$/.test(route.method) && isLike([...parts, ':id']) && patternOf(path).endsWith('/:id'))
    return 'It lacks the `/:id` at its end.';
  if (parts.length !== wanted.length) return undefined;

  const [odd, ...others] = parts.flatMap((part, index) =>
    part.startsWith(':') || part === wanted[index] ? [] : [{ part, expected: wanted[index] ?? '' }],
  );
  if (!odd || others.length > 0) return undefined;
  if (/^(\w*id|\$?\{\w+\}|\[\w+\]|<\w+>|\w+:)$/i.test(odd.part))
    return `Express reads \`${odd.part}\` as plain text. A parameter needs a colon: \`:id\`.`;
  const isTypo = distance(odd.part, odd.expected) <= Math.min(2, odd.expected.length / 3) && !/\d/.test(odd.expected);
  return isTypo ? `It has \`${odd.part}\` where the request has \`${odd.expected}\`.` : undefined;
}
