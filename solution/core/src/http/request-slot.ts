import type { IncomingMessage } from 'node:http';

/** A typed place where a filter leaves a value for the handler of the same request. */
export interface RequestSlot<Value> {
  set(req: IncomingMessage, value: Value): void;
  /** Throws if the filter did not run, so that a handler can never work with unchecked input. */
  get(req: IncomingMessage): Value;
}

/** The two names are for the error message. */
export function requestSlot<Value extends object>(name: string, filter: string): RequestSlot<Value> {
  const values = new WeakMap<IncomingMessage, Value>();

  return {
    set(req, value) {
      values.set(req, value);
    },
    get(req) {
      const value = values.get(req);
      if (value) return value;
      throw new Error(`${name} is empty: ${filter} must run before this handler, and call ${name}.set(req, …).`);
    },
  };
}
