import { isAbsolute, relative, sep } from 'node:path';

export function withSlashes(path: string): string {
  return path.split(sep).join('/');
}

/** A folder counts as inside itself. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}
