// What the runner and the checks in tests/ tell each other across the process boundary.
import type { Call, Exchange, Trace } from './trace.ts';

export interface RunSettings {
  /** The service to check, as an absolute path with no links in it. */
  workspace: string;
  seed: number;
  /** How the learner starts the lab, and what follows a command to name this workspace, for messages. */
  command: { lab: string; suffix: string };
  /** False under plain Vitest, where the checks have to present their own failures. */
  runByLab: boolean;
  lessons: Lessons;
  /** Only the verdict is wanted, so once a check has failed, the rest fail without running. */
  stopAtFailure?: boolean;
  /** Each failed check is to report all that it did, and not only the request that it failed on. */
  inFull?: boolean;
}

/** What earlier tasks of one run found out slowly, so that later tasks need not wait for it again. */
export interface Lessons {
  /** Something hung, so the waits are shorter from here on. */
  impatient: boolean;
  /** Messages by the module that could not be loaded. */
  unloadable: Record<string, string>;
}

export function noLessons(): Lessons {
  return { impatient: false, unloadable: {} };
}

/** The learner's code did not load, crashed or hung, which is worse than a wrong answer. */
export interface Fault {
  message: string;
  /** The module that was being loaded at the time. */
  module?: string;
}

/** Starts the line on standard error in which the watchdog leaves its `Fault`, as JSON. */
export const STOP_MARK = 'LAB_STOP ';

export function stopIn(output: string): Fault | undefined {
  const start = output.lastIndexOf(`${STOP_MARK}{`);
  try {
    return start < 0 ? undefined : JSON.parse(output.slice(start + STOP_MARK.length).split('\n')[0] ?? '');
  } catch {
    return undefined;
  }
}

declare module 'vitest' {
  interface ProvidedContext {
    lab: RunSettings;
  }

  interface TaskMeta {
    /** The check passes before the task is begun. It guards earlier work, and earns no credit. */
    alreadyTrue?: boolean;
    fault?: Fault;
    hung?: boolean;
    /** Of a file: it left nothing behind that another check in the same process could notice. */
    tidy?: boolean;
    /** Why the app threw while the learner's own test was using it. */
    thrown?: string;
    /** Of a file: the check whose failure is the most basic, and a sentence to put before its message. */
    lead?: { check: string; sentence?: string };
    cause?: string;
    exchange?: Exchange;
    call?: Call;
    trace?: Trace;
    output?: string;
  }
}
