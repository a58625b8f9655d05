import { join } from 'node:path';
import { type StructuredPatchHunk, structuredPatch } from 'diff';
import { readText } from '../files/text.ts';
import type { Tree } from '../files/tree.ts';
import { entryAt } from './apply.ts';
import { codeIn } from './fingerprint.ts';
import { foldersAbove } from './snapshot.ts';

const MOST_BYTES = 2 ** 20;
const MOST_EDITS = 4000;

export interface FileDifference {
  path: string;
  /** The side that has the file, if only one does. */
  onlyIn?: 'workspace' | 'solution';
  /** From the learner's file to the solution's, or the reason why there are none to show. */
  hunks: StructuredPatchHunk[] | 'link' | 'binary' | 'too-far';
}

function withEnd(text = ''): string {
  return text === '' ? '' : `${text.replace(/\n+$/, '')}\n`;
}

/** Whether a file, or a folder on the way to it, is a link. */
export function isBehindLink(folder: string, path: string): boolean {
  return [...foldersAbove(path), path].some((each) => entryAt(join(folder, each))?.isSymbolicLink());
}

export function hunksBetween(from: string, to: string): FileDifference['hunks'] {
  if (from.includes('\0')) return 'binary';
  const options = { context: 3, maxEditLength: MOST_EDITS };
  return structuredPatch('', '', withEnd(from), withEnd(to), undefined, undefined, options)?.hunks ?? 'too-far';
}

function compareFile(folder: string, path: string, solution: string | undefined): FileDifference[] {
  if (isBehindLink(folder, path)) return [{ path, hunks: 'link' }];
  const entry = entryAt(join(folder, path));
  const isThere = entry?.isFile() === true;
  if (!isThere && solution === undefined) return [];

  const onlyIn = !isThere ? 'solution' : solution === undefined ? 'workspace' : undefined;
  if (isThere && entry.size > MOST_BYTES) return [{ path, onlyIn, hunks: 'too-far' }];
  const [mine, theirs] = [withEnd(isThere ? readText(join(folder, path)) : ''), withEnd(solution)];
  return mine === theirs && !onlyIn ? [] : [{ path, onlyIn, hunks: hunksBetween(mine, theirs) }];
}

/** How a workspace differs from a reference, line ends aside. With no `paths`: the whole reference, and all other code. */
export function compare(folder: string, reference: Tree, paths?: string[]): FileDifference[] {
  const wanted = paths ?? [...new Set([...[...codeIn(folder)].map(([path]) => path), ...reference.keys()])].sort();
  return wanted.flatMap((path) => compareFile(folder, path, reference.get(path)));
}
