import { Console } from 'node:console';
import { Writable } from 'node:stream';

const MOST_CHARACTERS = 4000;

let captured = '';
let dropped = false;

/**
 * Collects what the learner's code prints, up to a limit for each check. Vitest's own capture has none, and would fill
 * the memory. `echo` also gets each piece that is kept.
 */
export function captureOutput(echo?: (text: string) => void): void {
  function keep(chunk: string | Uint8Array): boolean {
    const text = typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString();
    const kept = text.slice(0, MOST_CHARACTERS - captured.length);
    dropped ||= kept.length < text.length;
    captured += kept;
    if (kept) echo?.(kept);
    return true;
  }

  const write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
    const done = rest.at(-1);
    if (typeof done === 'function') done();
    return keep(chunk);
  };
  const sink = Object.assign(new Writable(), { write });
  globalThis.console = new Console({ stdout: sink, stderr: sink, ignoreErrors: false, colorMode: false });
  process.stdout.write = write;
  process.stderr.write = write;
}

/** What was printed since the last call. */
export function takeOutput(): string | undefined {
  const text = captured.trimEnd() + (dropped ? `\n… cut off after ${MOST_CHARACTERS} characters` : '');
  captured = '';
  dropped = false;
  return text || undefined;
}
