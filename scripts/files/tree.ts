import { type Dirent, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { remove } from '../launch/disk.cjs';
import { readText } from './text.ts';

/** Text files by relative path, with `/` between folders. */
export type Tree = ReadonlyMap<string, string>;

/** What the lab never reads, copies or changes, at any depth. */
export function isOffLimits(name: string): boolean {
  return /^(\.git|\.lab|node_modules|\.env(\..*)?|\.DS_Store)$/i.test(name);
}

/** Everything but folders under `root`, in a stable order. Links are listed, and never followed. */
export function* walk(root: string, skip = isOffLimits, folder = ''): Generator<[path: string, entry: Dirent]> {
  const entries = readdirSync(join(root, folder), { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  for (const entry of entries) {
    if (skip(entry.name)) continue;
    const path = folder + entry.name;
    if (entry.isDirectory()) yield* walk(root, skip, `${path}/`);
    else yield [path, entry];
  }
}

/** A missing folder is an empty tree. */
export function readTree(root: string): Tree {
  if (!existsSync(root)) return new Map();
  const files = [...walk(root)].filter(([, entry]) => entry.isFile());
  return new Map(files.map(([path]) => [path, readText(join(root, path))]));
}

export function writeTree(root: string, tree: Tree): void {
  for (const [path, text] of tree) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
}

/** Leaves exactly `tree` in a folder that the lab generates, apart from what is off limits. */
export function replaceTree(root: string, tree: Tree): void {
  mkdirSync(root, { recursive: true });
  for (const name of readdirSync(root)) {
    if (!isOffLimits(name)) remove(join(root, name));
  }
  writeTree(root, tree);
}

export function changedPaths(before: Tree, after: Tree): string[] {
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((path) => before.get(path) !== after.get(path))
    .sort();
}
