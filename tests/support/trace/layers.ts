// Express keeps each mounted function in a layer. Its types leave the layers out, so they are described here.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { METHODS } from 'node:http';
import { createRequire } from 'node:module';
import { perProcess } from '../guard/process.ts';
import { inWorkspace } from '../settings.ts';
import { here, type Site } from './sites.ts';

export type Next = (error?: unknown) => void;

export interface Layer {
  name: string;
  path?: string;
  /** Within a route: the method that this function is for. */
  method?: string;
  handle: ((...args: unknown[]) => unknown) & { stack?: Layer[] };
  route?: { path: unknown; stack: Layer[] };
  /** Some versions of Express's router return the matched part, and others leave it in `path`. */
  match(path: string): boolean | { path: string };
  handleRequest(req: IncomingMessage, res: ServerResponse, next: Next): void;
  handleError(error: unknown, req: IncomingMessage, res: ServerResponse, next: Next): void;
}

export interface Mount {
  site: Site;
  /** The layers of the same router or route. */
  siblings: Layer[];
  /** The path that was given to `use`. */
  prefix: string;
}

export const mounts = perProcess('mounts', () => new WeakMap<Layer, Mount>());
const hooked = perProcess('hooked', () => new WeakSet<object>());

/** True the first time that it is asked about an object, so that a hook is put in once for the process. */
export function isUnhooked(target: object): boolean {
  return !hooked.has(target) && Boolean(hooked.add(target));
}

export function layersOf({ router }: { router: object }): Layer[] {
  return Reflect.get(router, 'stack');
}

export function isErrorHandler({ handle }: Layer): boolean {
  return handle.length === 4;
}

function noteMounts(prototype: object, method: string): void {
  const original = Reflect.get(prototype, method);
  if (typeof original !== 'function') return;
  Reflect.set(prototype, method, function (this: { stack: Layer[] }, ...args: unknown[]) {
    const { length } = this.stack;
    const result = Reflect.apply(original, this, args);
    const mount = { site: here(), siblings: this.stack, prefix: typeof args[0] === 'string' ? args[0] : '' };
    for (const layer of this.stack.slice(length)) mounts.set(layer, mount);
    return result;
  });
}

/** Makes the workspace's own copy of Express note where each function is mounted. */
export function watchMounts(): void {
  let express: { Router: { prototype: object }; Route: { prototype: object } };
  try {
    express = createRequire(inWorkspace('src/app.ts'))('express');
  } catch {
    // Loading the learner's code will run into the same trouble, and say what it is.
    return;
  }
  if (!isUnhooked(express)) return;
  noteMounts(express.Router.prototype, 'use');
  for (const method of [...METHODS, 'all']) noteMounts(express.Route.prototype, method.toLowerCase());
}
