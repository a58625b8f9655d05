import { statSync } from 'node:fs';
import { join } from 'node:path';
import { type StructuredPatchHunk, structuredPatch } from 'diff';
import { readText } from '../files/text.ts';
import { type Tree, walk } from '../files/tree.ts';
import { isCode, isNoise } from './fingerprint.ts';

const MOST_BYTES = 2 ** 20;
const MOST_EDITS = 4000;

export interface FileDifference {
  path: string;
  /** The side that has the file, if only one does. */
  onlyIn?: 'workspace' | 'solution';
  /** From the learner's file to the solution's. Missing if they are too far apart to show. */
  hunks?: StructuredPatchHunk[];
}

/** How a workspace differs from a reference, line ends aside. With no `paths`, all code on either side is compared. */
export function compare(folder: string, reference: Tree, paths?: string[]): FileDifference[] {
  const own = new Set([...walk(folder, isNoise)].filter(([, entry]) => entry.isFile()).map(([path]) => path));
  const withEnd = (text = '') => (text === '' ? '' : `${text.replace(/\n+$/, '')}\n`);

  return (paths ?? [...new Set([...own, ...reference.keys()])].filter(isCode).sort()).flatMap(
    (path): FileDifference[] => {
      const file = join(folder, path);
      if (own.has(path) && statSync(file).size > MOST_BYTES) return [{ path }];

      const [mine, theirs] = [withEnd(own.has(path) ? readText(file) : ''), withEnd(reference.get(path))];
      if (mine === theirs) return [];
      const onlyIn = !own.has(path) ? 'solution' : !reference.has(path) ? 'workspace' : undefined;
      const patch = structuredPatch(path, path, mine, theirs, undefined, undefined, {
        context: 3,
        maxEditLength: MOST_EDITS,
      });
      return [{ path, onlyIn, hunks: patch?.hunks }];
    },
  );
}
