import type { Fault } from '../../../scripts/engine/protocol.ts';
import { lines } from '../failure.ts';
import { describeThrown, frameOf } from '../thrown.ts';
import { perProcess } from './process.ts';

export class FaultError extends Error {
  override name = 'BrokenCode';
}

let first: Fault | undefined;

/** Records a fault, and gives an error to throw. The record stays, even if the learner's code catches the error. */
export function raise(message: string, module?: string): FaultError {
  first ??= { message, module };
  return new FaultError(message);
}

/** The first fault in this process. Whatever runs after it cannot be trusted. */
export function firstFault(): Fault | undefined {
  return first;
}

/** Turns what would end a real service into faults. */
export function catchCrashes(): void {
  const crash = (lead: string, advice?: string) => (thrown: unknown) => {
    if (!(thrown instanceof FaultError)) raise(describeThrown(lines(advice, lead), thrown));
  };
  const listeners = {
    uncaughtException: crash('Nothing caught', 'Your code would crash the service.'),
    unhandledRejection: crash(
      'The reason was',
      'A promise was rejected and nothing handled it, which would crash the service. No `await` waited for it.',
    ),
  };
  const current = perProcess('crashes', () => {
    process.on('uncaughtException', (thrown) => listeners.uncaughtException(thrown));
    process.on('unhandledRejection', (thrown) => listeners.unhandledRejection(thrown));
    return listeners;
  });
  Object.assign(current, listeners);
  process.exit = (code) => {
    const advice = 'That ends the whole service. Answer the request, or throw an error, instead.';
    throw raise(lines(`Your code calls process.exit(${code ?? ''}).`, advice, frameOf(new Error().stack)));
  };
}
