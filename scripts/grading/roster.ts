// Works out whose submissions the given paths stand for.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isLitter, isZip, type Listed, withListing } from './listing.ts';
import { workspacesIn } from './submission.ts';

export interface Submission {
  name: string;
  source: string;
  /** Says which is which, where two have one name. */
  remark?: string;
}

/** The entries of a folder that is no workspace or clone itself. */
export function entriesOf(folder: string, out: string): string[] {
  const isOne = ['src/app.ts', 'workspace/src/app.ts', 'run-test.sh'].some((path) => existsSync(join(folder, path)));
  if (isOne || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(folder)
    .filter((name) => !isLitter(name))
    .map((name) => join(folder, name))
    .filter((path) => path !== out);
}

/** With work in only one entry, the folder may as well be wrapped around one learner's. */
async function isClass(entries: string[]): Promise<boolean> {
  if (entries.some(isZip)) return true;
  const isWork = async (files: Listed[]) => workspacesIn(files).length > 0 || files.some(({ path }) => isZip(path));
  let workspaces = 0;
  for (const entry of entries)
    if ((await withListing(entry, isWork).catch(() => false)) && ++workspaces > 1) return true;
  return false;
}

const nameOf = (source: string) =>
  basename(source)
    .replace(/(?<=.)\.zip$/i, '')
    .normalize();

/** In the order of their names. Names become file names, so they differ by more than letter case. */
export async function findSubmissions(
  paths: string[],
  { out, single }: { out: string; single: boolean },
): Promise<Submission[]> {
  const given = [...new Set(paths.map((path) => resolve(path)))].filter((path) => path !== out);
  const entries = given[0] && given.length === 1 && !single ? entriesOf(given[0], out) : [];
  const sources = (await isClass(entries)) ? entries : given;

  const keys = sources.map((source) => nameOf(source).toLowerCase());
  const taken = new Set<string>();
  const { compare } = new Intl.Collator('en', { numeric: true });
  return sources
    .toSorted((a, b) => compare(nameOf(a), nameOf(b)) || compare(a, b))
    .map((source) => {
      const wanted = nameOf(source);
      let name = wanted;
      for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${wanted} (${number})`;
      taken.add(name.toLowerCase());
      const isShared = keys.indexOf(wanted.toLowerCase()) !== keys.lastIndexOf(wanted.toLowerCase());
      return { source, name, remark: isShared ? `It is ${basename(dirname(source))}/${basename(source)}.` : undefined };
    });
}
