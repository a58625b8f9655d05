import { Console } from 'node:console';
import { Writable } from 'node:stream';
import { settings } from '../settings.ts';

const MOST_CHARACTERS = settings.inFull ? 100_000 : 4000;

let captured = '';
let dropped = false;

type Stream = 'stdout' | 'stderr';

const listeners = new Set<(text: string, stream: Stream) => void>();

/**
 * Collects what the learner's code prints, up to a limit for each check. Vitest's own capture has none, and would fill
 * the memory. `echo` also gets each piece that is kept.
 */
export function captureOutput(echo?: (text: string) => void): void {
  function keep(chunk: string | Uint8Array, stream: Stream): boolean {
    const text = typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString();
    for (const listener of listeners) listener(text, stream);
    const kept = text.slice(0, MOST_CHARACTERS - captured.length);
    dropped ||= kept.length < text.length;
    captured += kept;
    if (kept) echo?.(kept);
    return true;
  }

  const sinkFor = (stream: Stream) => {
    const write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
      const done = rest.at(-1);
      if (typeof done === 'function') done();
      return keep(chunk, stream);
    };
    process[stream].write = write;
    return Object.assign(new Writable(), { write });
  };
  const [stdout, stderr] = [sinkFor('stdout'), sinkFor('stderr')];
  globalThis.console = new Console({ stdout, stderr, ignoreErrors: false, colorMode: false });
}

/** The end of what is printed while `work` runs, however much came before. */
export async function printedDuring(work: () => unknown): Promise<Record<Stream, string>> {
  const printed = { stdout: '', stderr: '' };
  const listener = (text: string, stream: Stream) => {
    printed[stream] = (printed[stream] + text).slice(-100_000);
  };
  listeners.add(listener);
  try {
    await work();
    return printed;
  } finally {
    listeners.delete(listener);
  }
}

/** What was printed since the last call. */
export function takeOutput(): string | undefined {
  const text = captured.trimEnd() + (dropped ? `\n… cut off after ${MOST_CHARACTERS} characters` : '');
  captured = '';
  dropped = false;
  return text || undefined;
}
