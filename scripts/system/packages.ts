import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The folder of the package that code in `from` would get by importing `name`. */
export function findPackage(name: string, from: string): string | undefined {
  const folder = join(from, 'node_modules', name);
  if (existsSync(join(folder, 'package.json'))) return folder;
  return dirname(from) === from ? undefined : findPackage(name, dirname(from));
}
