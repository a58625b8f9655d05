// Recognises copies of the lab, so that none is ever taken for a learner's files.
import { type Dirent, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isOffLimits } from '../files/tree.ts';

/** This lab, or any other copy or version of it. */
export function isLab(folder: string): boolean {
  return ['lab', 'steps', 'scripts/launch'].every((path) => existsSync(join(folder, path)));
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // What cannot be read cannot be backed up, so the lab does not change it either.
    return [];
  }
}

/** A lab at any depth in a folder, or the folder itself. Links are not followed, since nothing behind one is changed. */
export function labIn(folder: string): string | undefined {
  const entries = entriesOf(folder);
  if (entries.some(({ name }) => name === 'lab') && isLab(folder)) return folder;
  for (const { name } of entries.filter((entry) => entry.isDirectory())) {
    const installed = name === 'node_modules' && join(folder, name, 'course-catalog-lab');
    if (installed && isLab(installed)) return installed;
    const found = isOffLimits(name) ? undefined : labIn(join(folder, name));
    if (found) return found;
  }
  return undefined;
}
