// Faults that a check plants in the learner's repository.
import { perProcess } from './guard/process.ts';
import { hex } from './random.ts';

/** What a check has thrown on purpose, and must not blame on the learner's code. */
export const planted = perProcess('planted', () => new Set<unknown>());

/** Runs `before` ahead of every method. If it gives a promise, the method waits for it. */
export function intercepted<Repository extends object>(
  repository: Repository,
  before: (method: string) => unknown,
): Repository {
  return new Proxy(repository, {
    get(target, name) {
      const member = Reflect.get(target, name);
      if (typeof member !== 'function') return member;
      return (...args: unknown[]) => {
        const waiting = before(String(name));
        return waiting instanceof Promise ? waiting.then(() => member.apply(target, args)) : member.apply(target, args);
      };
    },
  });
}

/** Every method rejects with `thrown`. */
export function failing<Repository extends object>(repository: Repository, thrown: unknown): Repository {
  planted.add(thrown);
  return intercepted(repository, () => Promise.reject(thrown));
}

/** Makes an error one that the check has planted, with a short stack that can be recognised. */
export function aFault(error = new Error(`Planted fault ${hex(8)}`)): Error & { place: string } {
  const place = `planted-${hex(8)}.ts`;
  planted.add(error);
  return Object.defineProperties(Object.assign(error, { place }), {
    place: { enumerable: false },
    stack: { value: `${error.name}: ${error.message}\n    at ${place}:1:1` },
  });
}

/**
 * Holds each of the first `count` calls until all of them have arrived, so that requests really overlap. A service that
 * makes requests take turns never gets that far, and its calls go on after a moment.
 */
export function overlapping(count: number): () => Promise<void> {
  let arrived = 0;
  let release = () => {};
  const all = new Promise<void>((resolve) => {
    release = resolve;
  });
  return () => {
    if (++arrived === 1) setTimeout(release, 300).unref();
    if (arrived === count) release();
    return all;
  };
}
