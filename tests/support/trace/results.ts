// A handler in a route group returns its answer, and the group sends it later. So the line that counts is the one that made it.
import { existsSync } from 'node:fs';
import { isRecord } from '../failure.ts';
import { inWorkspace } from '../settings.ts';
import { position } from './record.ts';
import { here } from './sites.ts';

const RESULTS = inWorkspace('src/http/results.ts');

export function isResult(value: unknown): value is { status: number } {
  return isRecord(value) && typeof value.status === 'number' && isRecord(value.headers) && 'body' in value;
}

const noteResults: ProxyHandler<(...args: unknown[]) => unknown> = {
  apply(make, self, args) {
    const result = Reflect.apply(make, self, args);
    // One whose status is no number is noted too, since sending it will throw.
    if (isRecord(result) && 'headers' in result)
      position.getStore()?.visit?.results.push({ status: result.status, site: here() });
    return result;
  },
};

async function hook(): Promise<void> {
  // The app has loaded by now, so a file that does not load is one that it does not use.
  const module = existsSync(RESULTS) ? await import(/* @vite-ignore */ RESULTS).catch(() => ({})) : {};
  for (const name of Object.keys(module)) {
    if (typeof module[name] !== 'function') continue;
    // Vitest looks an import up each time that it is used.
    const value = new Proxy(module[name], noteResults);
    Reflect.defineProperty(module, name, { value, configurable: true, enumerable: true, writable: true });
  }
}

let hooking: Promise<void> | undefined;

/** Makes `ok`, `problem` and their kind note where they are called. */
export function watchResults(): Promise<void> {
  hooking ??= hook();
  return hooking;
}
