import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';

export function withSlashes(path: string): string {
  return path.split(sep).join('/');
}

/** A folder counts as inside itself. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** With its links resolved, as far as it exists. */
export function realPath(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}

/** A folder, and then each one above it, without the top of the drive. */
export function* upwardsFrom(start: string): Generator<string> {
  for (let folder = start; dirname(folder) !== folder; folder = dirname(folder)) yield folder;
}
