import { Server } from 'node:net';
import { lines } from '../failure.ts';
import { frameOf } from '../thrown.ts';
import { raise } from './faults.ts';
import { perProcess } from './process.ts';

const ADVICE =
  'That call belongs in src/server.ts. src/app.ts only builds the app, so that a check can run it on a port of its own.';

const listen = perProcess('listen', () => Server.prototype.listen);

/** One entry for each piece of work that is under way. They can overlap, and end in any order. */
const underWay = new Set<{ module: string | undefined }>();

function guardedListen(this: Server, ...args: unknown[]): Server {
  const frame = frameOf(new Error().stack);
  // A check may open a port of its own while the learner's code loads.
  if (!frame) return Reflect.apply(listen, this, args);
  throw raise(
    lines('Your code calls `listen` while the app is being built.', ADVICE, frame),
    [...underWay].at(-1)?.module,
  );
}

/** Makes it a fault for the learner's code to open a port during `work`. */
export async function withoutListening<T>(module: string | undefined, work: () => Promise<T>): Promise<T> {
  const entry = { module };
  underWay.add(entry);
  Server.prototype.listen = guardedListen;
  try {
    return await work();
  } finally {
    underWay.delete(entry);
    if (underWay.size === 0) Server.prototype.listen = listen;
  }
}
