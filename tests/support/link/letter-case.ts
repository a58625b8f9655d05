import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const SCRIPT = /\.[cm]?[jt]sx?$/;

/** An import may leave out a script's extension, or write .js for .ts. */
const stemOf = (name: string) => name.replace(SCRIPT, '');

/** The names in each folder that has been read. */
export type Listings = Map<string, string[]>;

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** How the folder spells a name. It is asked for its list, since Windows and macOS open a file in any letter case. */
function asListed(folder: string, name: string, listings: Listings): string {
  const listed = listings.get(folder) ?? namesIn(folder);
  listings.set(folder, listed);
  const stem = stemOf(name);
  if (listed.includes(name) || listed.some((each) => stemOf(each) === stem)) return name;

  const whole = listed.find((each) => each.toLowerCase() === name.toLowerCase());
  const similar = listed.map(stemOf).find((each) => each.toLowerCase() === stem.toLowerCase());
  return whole ?? (similar ? similar + name.slice(stem.length) : name);
}

/** A relative path in the letter case that it has on disk. The parts that are not there stay as they are. */
export function spellingOnDisk(from: string, path: string, listings: Listings = new Map()): string {
  const parts: string[] = [];
  for (const part of path.split('/'))
    parts.push(/^\.{0,2}$/.test(part) ? part : asListed(join(from, ...parts), part, listings));
  return parts.join('/');
}

export function describeWrongCase(written: string, real: string): string {
  const advice = 'Windows and macOS ignore the difference, but Linux does not. Use the same letter case in both.';
  return `"${written}" is spelt "${real}" on disk.\n${advice}`;
}
