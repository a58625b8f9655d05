import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const SCRIPT = /\.[cm]?[jt]sx?$/;

/** An import may leave out a script's extension, or write .js for .ts. */
const stemOf = (name: string) => name.replace(SCRIPT, '');

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** How the folder spells a name. It is asked for its list, since Windows and macOS open a file in any letter case. */
function asListed(folder: string, name: string): string {
  const listed = namesIn(folder);
  const stem = stemOf(name);
  if (listed.includes(name) || listed.some((each) => stemOf(each) === stem)) return name;

  const whole = listed.find((each) => each.toLowerCase() === name.toLowerCase());
  const similar = listed.map(stemOf).find((each) => each.toLowerCase() === stem.toLowerCase());
  return whole ?? (similar ? similar + name.slice(stem.length) : name);
}

/** A relative path in the letter case that it has on disk. The parts that are not there stay as they are. */
export function spellingOnDisk(from: string, path: string): string {
  const parts: string[] = [];
  for (const part of path.split('/')) parts.push(/^\.{0,2}$/.test(part) ? part : asListed(join(from, ...parts), part));
  return parts.join('/');
}
