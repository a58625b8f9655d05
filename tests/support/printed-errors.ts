// Finds the errors in what a started service has printed.
import { codeFrame } from '../../scripts/files/code-frame.ts';
import { isRecord } from './failure.ts';
import { settings } from './settings.ts';
import { learnersPlace, placesIn } from './trace/sites.ts';

export interface PrintedError {
  /** The name and the message, which can take several lines. */
  heading: string;
  stack: string;
}

const FRAME = /^\s+at /;
const HEADING = /^(\w*(Error|Exception))\b(?: \[\w+\])?(:|$)/;

/** The first error that was printed with its stack, as Node does for one that nothing caught. */
export function errorWithStackIn(output: string): PrintedError | undefined {
  const all = output.split(/\r?\n/);
  const firstFrame = all.findIndex((line) => FRAME.test(line));
  const before = all.slice(0, Math.max(firstFrame, 0));
  const start = before.map((line) => HEADING.test(line)).lastIndexOf(true);
  if (start < 0) return undefined;
  return { heading: before.slice(start).join('\n'), stack: all.slice(firstFrame).join('\n') };
}

/** Node names its version below an error that has ended the process. */
export function hasCrashed(output: string): boolean {
  return /^Node\.js v\d/m.test(output);
}

function parsed(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

/** The errors that the log has under `err`. */
export function errorsLoggedIn(output: string): PrintedError[] {
  return output.split('\n').flatMap((line) => {
    const entry = parsed(line);
    const stack = isRecord(entry) && isRecord(entry.err) ? entry.err.stack : undefined;
    return (typeof stack === 'string' && errorWithStackIn(stack)) || [];
  });
}

/** The learner's line in a stack. A line of a supplied file would only send them to the wrong place. */
export function ownFrameIn(stack: string | undefined): string | undefined {
  const place = learnersPlace(placesIn(stack));
  return place && `\n${codeFrame(settings.workspace, place)}`;
}
