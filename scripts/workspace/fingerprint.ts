import { createHash } from 'node:crypto';
import { type Dirent, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../files/text.ts';
import { isOffLimits, type Tree } from '../files/tree.ts';
import { hasCode } from '../system/errors.ts';

/** Hidden files, editors' scratch files, and what a service writes as it runs. */
export function isNoise(name: string): boolean {
  return isOffLimits(name) || /^[.#]|^(dist|coverage)$/.test(name);
}

/** Whether a change to this file can change a verdict. */
export function isCode(path: string): boolean {
  return /(\.([cm]?[jt]sx?|json|http|sql|ya?ml)|Dockerfile)$/.test(path);
}

/** An editor may be in the middle of a save, and a container may own a folder. Neither must hide the other files. */
function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR', 'EACCES', 'EPERM')) return undefined;
    throw error;
  }
}

/** The code files of a workspace, and the links that may lead to code, in a stable order. */
export function* codeIn(root: string, folder = ''): Generator<[path: string, entry: Dirent]> {
  const entries = unlessUnreadable(() => readdirSync(join(root, folder), { withFileTypes: true })) ?? [];
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const path = folder + entry.name;
    if (isNoise(entry.name)) continue;
    if (entry.isDirectory()) yield* codeIn(root, `${path}/`);
    else if (entry.isFile() && isCode(path)) yield [path, entry];
    else if (entry.isSymbolicLink() && (isCode(path) || /^(src|tests)(\/|$)/.test(path))) yield [path, entry];
  }
}

/** `isComplete` is false if some code lies behind a link, where the lab does not look. */
export function surveyCode(folder: string): { code: string; isComplete: boolean } {
  const hash = createHash('sha256');
  let isComplete = true;
  for (const [path, entry] of codeIn(folder)) {
    hash.update(`\0${path}\0`);
    if (entry.isFile()) hash.update(unlessUnreadable(() => readFileSync(join(folder, path))) ?? '\0');
    else isComplete = false;
  }
  return { code: hash.digest('hex').slice(0, 16), isComplete };
}

/** Differs whenever the code in a workspace does. */
export function fingerprint(folder: string): string {
  return surveyCode(folder).code;
}

/** The code of a workspace, for checking a copy of it. */
export function readCode(folder: string): Tree {
  const files = [...codeIn(folder)].filter(([, entry]) => entry.isFile());
  return new Map(files.map(([path]) => [path, readText(join(folder, path))]));
}
