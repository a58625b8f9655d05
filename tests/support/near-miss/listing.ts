import { type Dirent, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../../../scripts/files/text.ts';
import { isNoise } from '../../../scripts/workspace/fingerprint.ts';

const MOST_FILES = 2000;
const MOST_BYTES = 2 ** 20;

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    // A folder that cannot be read must not take the place of the failure that is being worded.
    return [];
  }
}

/** The files of a workspace with any extension, those nearest to its top first. */
export function filesIn(workspace: string): string[] {
  const files: string[] = [];
  const folders = [''];
  for (const folder of folders) {
    for (const entry of entriesOf(join(workspace, folder)).filter(({ name }) => !isNoise(name))) {
      if (entry.isDirectory()) folders.push(`${folder}${entry.name}/`);
      else if (entry.isFile() && files.push(folder + entry.name) >= MOST_FILES) return files;
    }
  }
  return files;
}

export const scriptsIn = (workspace: string) => filesIn(workspace).filter((path) => /\.[cm]?[jt]sx?$/.test(path));

/** A file that cannot be read, or is too large to have been typed by hand, counts as empty. */
export function textOf(workspace: string, path: string): string {
  try {
    return statSync(join(workspace, path)).size > MOST_BYTES ? '' : readText(join(workspace, path));
  } catch {
    return '';
  }
}

/** The first line that matches, counted from 1. */
export function lineMatching(text: string, pattern: RegExp): number | undefined {
  return text.split('\n').findIndex((line) => pattern.test(line)) + 1 || undefined;
}
