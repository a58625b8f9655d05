/** A failure that the caller is expected to deal with. `kind` is for programs, and `message` for people. */
export interface Failure<Kind extends string> {
  ok: false;
  kind: Kind;
  message: string;
}

/** What an operation gives back. Unlike a throw, each way in which it can fail shows in its type. */
export type Outcome<Value, Kind extends string> = { ok: true; value: Value } | Failure<Kind>;

export function succeeded<Value>(value: Value): Outcome<Value, never> {
  return { ok: true, value };
}

export function failed<Kind extends string>(kind: Kind, message: string): Failure<Kind> {
  return { ok: false, kind, message };
}
