// Middleware leaves what it knows here instead of logging it, so that a request stays one line of the log.
import type { ServerResponse } from 'node:http';

export interface Notes {
  err?: Error;
  /** Who made the request. It is a name, and never the credential that proved it. */
  caller?: string;
}

const notes = new WeakMap<ServerResponse, Notes>();

export function note(res: ServerResponse, more: Notes): void {
  notes.set(res, { ...notes.get(res), ...more });
}

export function notesOn(res: ServerResponse): Notes {
  return notes.get(res) ?? {};
}
