import { chmodSync, lstatSync, mkdirSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isOffLimits, type Tree } from '../files/tree.ts';
import { hasCode, LabError } from '../system/errors.ts';

export const MOST_FILES = 5000;
export const MOST_BYTES = 100 * 2 ** 20;

/** A folder's content, byte for byte. A link is remembered as a link. */
export interface Snapshot {
  files: Map<string, { bytes: Buffer; mode?: number }>;
  links: Record<string, string>;
  /** Every folder, since a database may need one that is empty. */
  folders: Set<string>;
}

/** `a/b/c` lies in `a` and `a/b`. */
export function foldersAbove(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
}

export function snapshotOf(tree: Tree): Snapshot {
  return {
    files: new Map([...tree].map(([path, text]) => [path, { bytes: Buffer.from(text) }])),
    links: {},
    folders: new Set([...tree.keys()].flatMap(foldersAbove)),
  };
}

function tooLarge(root: string, limit: string, amounts: [path: string, amount: number][]): LabError {
  const totals = new Map<string, number>();
  for (const [path, amount] of amounts) {
    const top = foldersAbove(path)[0] ?? path;
    totals.set(top, (totals.get(top) ?? 0) + amount);
  }
  const [largest = ''] = [...totals].sort((a, b) => b[1] - a[1])[0] ?? [];
  return new LabError(
    `The workspace is too large to back up: the limit is ${limit}, and ${largest} takes most of it. ` +
      `Move what is large out of ${root}.`,
  );
}

function reading(file: string, read: () => void): void {
  try {
    read();
  } catch (error) {
    // Editors and databases make scratch files that are gone a moment later.
    if (hasCode(error, 'ENOENT')) return;
    if (!hasCode(error, 'EACCES', 'EPERM', 'EBUSY')) throw error;
    throw new LabError(
      `The lab cannot read ${file} to back it up. Another program may have it open, such as your own service ` +
        '("lab serve", "lab web" or "npm run dev"). Stop that program, make the file readable, or move it away.',
    );
  }
}

export function takeSnapshot(root: string): Snapshot {
  const snapshot: Snapshot = { files: new Map(), links: {}, folders: new Set() };
  const found: { path: string; size: number; mode: number }[] = [];

  function visit(path: string): void {
    const file = join(root, path);
    reading(file, () => {
      const stats = lstatSync(file);
      if (stats.isSymbolicLink()) snapshot.links[path] = readlinkSync(file);
      if (stats.isFile()) found.push({ path, size: stats.size, mode: stats.mode & 0o777 });
      if (!stats.isDirectory()) return;
      snapshot.folders.add(path);
      for (const name of namesIn(file)) visit(`${path}/${name}`);
    });
    if (found.length > MOST_FILES) {
      throw tooLarge(
        root,
        `${MOST_FILES} files`,
        found.map((each) => [each.path, 1]),
      );
    }
  }
  for (const name of namesIn(root)) visit(name);

  // Measured before anything is read, so that a refusal is quick.
  if (found.reduce((total, { size }) => total + size, 0) > MOST_BYTES) {
    throw tooLarge(
      root,
      `${MOST_BYTES / 2 ** 20} MB`,
      found.map(({ path, size }) => [path, size]),
    );
  }
  for (const { path, mode } of found) {
    const file = join(root, path);
    reading(file, () => snapshot.files.set(path, { bytes: readFileSync(file), mode }));
  }
  return snapshot;
}

function namesIn(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => !isOffLimits(name))
    .sort();
}

/** The files and links of `snapshot` that none of the `others` has with the same content. */
export function onlyIn(snapshot: Snapshot, ...others: Snapshot[]): string[] {
  const files = [...snapshot.files].filter(([path, { bytes }]) =>
    others.every((other) => !other.files.get(path)?.bytes.equals(bytes)),
  );
  const links = Object.entries(snapshot.links).filter(([path, target]) =>
    others.every((other) => other.links[path] !== target),
  );
  return [...files, ...links].map(([path]) => path);
}

/** Writes the files and folders of a snapshot into a new folder. With `flush`, they are on the disk when this returns. */
export function storeFiles(root: string, { files, folders }: Snapshot, { flush }: { flush: boolean }): void {
  for (const folder of ['', ...folders]) mkdirSync(join(root, folder), { recursive: true });
  for (const [path, { bytes, mode }] of files) {
    const file = join(root, path);
    writeFileSync(file, bytes, { mode, flush });
    // The mode of a new file is cut down by the umask.
    if (mode !== undefined) chmodSync(file, mode);
  }
}
