import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  rmSync,
  symlinkSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, posix, resolve, sep } from 'node:path';
import { type Tree, walk } from '../files/tree.ts';
import { LabError } from '../system/errors.ts';

export const MOST_FILES = 5000;
export const MOST_BYTES = 100 * 2 ** 20;

/** A folder's content, byte for byte. A link is remembered as a link. */
export interface Snapshot {
  files: Map<string, { bytes: Buffer; mode?: number }>;
  links: Record<string, string>;
}

export function snapshotOf(tree: Tree): Snapshot {
  return { files: new Map([...tree].map(([path, text]) => [path, { bytes: Buffer.from(text) }])), links: {} };
}

export function takeSnapshot(folder: string): Snapshot {
  const snapshot: Snapshot = { files: new Map(), links: {} };
  let total = 0;
  for (const [path, entry] of walk(folder)) {
    const file = join(folder, path);
    if (entry.isSymbolicLink()) snapshot.links[path] = readlinkSync(file);
    if (!entry.isFile()) continue;

    const { size, mode } = lstatSync(file);
    total += size;
    if (total > MOST_BYTES || snapshot.files.size >= MOST_FILES) {
      throw new LabError(
        `The workspace is too large to back up: the limit is ${MOST_FILES} files or ${MOST_BYTES / 2 ** 20} MB, and ` +
          `${path} passes it. Move large files out of ${folder}. Nothing was changed.`,
      );
    }
    snapshot.files.set(path, { bytes: readFileSync(file), mode: mode & 0o777 });
  }
  return snapshot;
}

/** Writes the files of a snapshot into a new folder. With `flush`, they are on the disk when this returns. */
export function storeFiles(folder: string, { files }: Snapshot, { flush }: { flush: boolean }): void {
  mkdirSync(folder, { recursive: true });
  for (const [path, { bytes, mode }] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes, { mode, flush });
  }
}

/** Removes a file or a link, then each folder that this leaves empty. */
function remove(folder: string, path: string): void {
  unlinkSync(join(folder, path));
  for (let parent = posix.dirname(path); parent !== '.'; parent = posix.dirname(parent)) {
    if (readdirSync(join(folder, parent)).length > 0) return;
    rmdirSync(join(folder, parent));
  }
}

/**
 * Turns a workspace that holds `from` into one that holds `to`. What goes is removed first, so no write passes through a
 * link. Each file is renamed into place, which also leaves the other names of a hard link alone.
 */
export function applySnapshot(folder: string, from: Snapshot, to: Snapshot): void {
  for (const path of from.files.keys()) if (!to.files.has(path)) remove(folder, path);
  for (const [path, target] of Object.entries(from.links)) if (to.links[path] !== target) remove(folder, path);

  const makeRoom = (path: string) => {
    const file = join(folder, path);
    mkdirSync(dirname(file), { recursive: true });
    if (lstatSync(file, { throwIfNoEntry: false })?.isDirectory()) rmdirSync(file);
    return file;
  };
  const draft = join(folder, '.lab', 'writing.tmp');
  for (const [path, { bytes, mode }] of to.files) {
    if (from.files.get(path)?.bytes.equals(bytes)) continue;
    rmSync(draft, { force: true });
    writeFileSync(draft, bytes);
    if (mode !== undefined) chmodSync(draft, mode);
    renameSync(draft, makeRoom(path));
  }
  for (const [path, target] of Object.entries(to.links)) {
    if (from.links[path] === target) continue;
    // Windows lets anyone make a junction, and only some users make other links.
    const isFolder = existsSync(resolve(folder, dirname(path), target) + sep);
    symlinkSync(target, makeRoom(path), isFolder ? 'junction' : 'file');
  }
}
