import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isOffLimits, walk } from '../files/tree.ts';
import { hasCode } from '../system/errors.ts';

/** Hidden files, editors' scratch files, and what a service writes as it runs. */
export function isNoise(name: string): boolean {
  return isOffLimits(name) || /^[.#]|^(dist|coverage)$/.test(name);
}

/** Whether a change to this file can change a verdict. */
export function isCode(path: string): boolean {
  return /(\.([cm]?[jt]sx?|json|http|sql)|Dockerfile)$/.test(path);
}

/** Differs whenever the code in a workspace does. */
export function fingerprint(folder: string): string {
  const hash = createHash('sha256');
  try {
    for (const [path, entry] of walk(folder, isNoise)) {
      if (!isCode(path) || !(entry.isFile() || entry.isSymbolicLink())) continue;
      hash.update(`\0${path}\0`).update(entry.isFile() ? readFileSync(join(folder, path)) : '');
    }
  } catch (error) {
    // An editor is in the middle of a save. The next look will see the outcome.
    if (!hasCode(error, 'ENOENT')) throw error;
    hash.update('changing');
  }
  return hash.digest('hex').slice(0, 16);
}
