import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';

export class EncodingError extends Error {
  constructor(readonly line: number) {
    super('This line is not valid UTF-8. Save the file as UTF-8.');
  }
}

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // With no byte-order mark, UTF-16 still shows by the zero half of its first character.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

/** The text of a file however an editor saved it, with no byte-order mark and with `\n` for every line end. */
export function toText(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r+\n|\r/g, '\n');
}

/** Like `toText`, but refuses a legacy code page instead of turning its accents into U+FFFD. */
export function toExactText(bytes: Uint8Array): string {
  const text = toText(bytes);
  if (encodingOf(bytes) !== 'utf-8' || isUtf8(bytes)) return text;
  throw new EncodingError(text.slice(0, text.indexOf('\uFFFD')).split('\n').length);
}

export function readText(file: string): string {
  return toText(readFileSync(file));
}
