import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { discard, rename } from '../launch/disk.cjs';

/** Replaces a JSON file so that a reader, or a crash, meets either the old content or the new. */
export function writeJson(file: string, value: unknown): void {
  mkdirSync(dirname(file), { recursive: true });
  const draft = `${file}.${process.pid}.tmp`;
  try {
    writeFileSync(draft, `${JSON.stringify(value, null, 2)}\n`, { flush: true });
    rename(draft, file);
  } catch (error) {
    discard(draft);
    throw error;
  }
}
