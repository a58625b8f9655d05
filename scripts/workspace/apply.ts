// Turns a workspace that holds one snapshot into one that holds another.
import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  symlinkSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { hasCode, LabError } from '../system/errors.ts';
import { foldersAbove, type Snapshot } from './snapshot.ts';

/** What is at a path, without following a link at its end. Nothing lies under a file. */
export function entryAt(file: string): Stats | undefined {
  try {
    return lstatSync(file, { throwIfNoEntry: false });
  } catch (error) {
    if (hasCode(error, 'ENOTDIR', 'ELOOP')) return undefined;
    throw error;
  }
}

function differences(from: Snapshot, to: Snapshot) {
  return {
    going: [
      ...[...from.files.keys()].filter((path) => !to.files.has(path)),
      ...Object.keys(from.links).filter((path) => to.links[path] !== from.links[path]),
    ],
    files: [...to.files].filter(([path, { bytes, mode }]) => {
      const present = from.files.get(path);
      return !present?.bytes.equals(bytes) || (mode !== undefined && mode !== present.mode);
    }),
    links: Object.entries(to.links).filter(([path, target]) => from.links[path] !== target),
  };
}

/** The first thing under a folder that no backup holds, such as a `.env`. */
function keptUnder(root: string, folder: string, from: Snapshot): string | undefined {
  for (const name of readdirSync(join(root, folder))) {
    const path = `${folder}/${name}`;
    if (from.files.has(path) || Object.hasOwn(from.links, path)) continue;
    const kept = from.folders.has(path) ? keptUnder(root, path, from) : path;
    if (kept) return kept;
  }
  return undefined;
}

function requireWritable(folder: string): void {
  try {
    accessSync(folder, constants.W_OK);
  } catch (error) {
    if (!hasCode(error, 'EACCES', 'EPERM', 'EROFS')) throw error;
    throw new LabError(`The folder ${folder} is read-only. Make it writable, and run this again.`);
  }
}

/** Refuses a change that would stop halfway, or would have to write through a link. */
export function requireRoom(root: string, from: Snapshot, to: Snapshot): void {
  const { going, files, links } = differences(from, to);
  const coming = [...files, ...links].map(([path]) => path);
  // Folders are looked up on the disk, which knows whether `Data` and `data` are one name here.
  const gone = new Set(going.map((path) => path.toLowerCase()));
  const isCleared = (path: string) => [...foldersAbove(path), path].some((each) => gone.has(each.toLowerCase()));

  for (const folder of to.folders) {
    const entry = isCleared(folder) ? undefined : entryAt(join(root, folder));
    if (!entry || entry.isDirectory()) continue;
    throw new LabError(
      `${join(root, folder)} has to be a plain folder, and is a ${entry.isSymbolicLink() ? 'link' : 'file'}. ` +
        'Move it away, and run this again.',
    );
  }
  for (const path of coming) {
    if (isCleared(path) || !entryAt(join(root, path))?.isDirectory()) continue;
    const folder = from.folders.has(path)
      ? path
      : [...from.folders].find((each) => each.toLowerCase() === path.toLowerCase());
    const kept = keptUnder(root, folder ?? path, from);
    if (!kept) continue;
    throw new LabError(
      `${path} has to become a file, but it is a folder that holds ${join(root, kept)}, which the lab never touches. ` +
        'Move that away, and run this again.',
    );
  }
  for (const folder of new Set([...going, ...coming].flatMap((path) => foldersAbove(path).at(-1) ?? ''))) {
    if (folder === '' || from.folders.has(folder)) requireWritable(join(root, folder));
  }
}

/**
 * Call `requireRoom` first. What goes is removed first, so no write passes through a link, and a name that changes only in
 * case is safe. Each file is renamed into place, which also leaves the other names of a hard link alone.
 */
export function applySnapshot(root: string, from: Snapshot, to: Snapshot): void {
  const { going, files, links } = differences(from, to);
  for (const path of going) unlinkSync(join(root, path));
  // Deepest first. A folder that stays is never made anew, because a shell or a watcher may be in it.
  for (const folder of [...from.folders].sort().reverse()) {
    if (!to.folders.has(folder) && readdirSync(join(root, folder)).length === 0) rmdirSync(join(root, folder));
  }
  for (const folder of to.folders) mkdirSync(join(root, folder), { recursive: true });

  const draft = join(root, '.lab', 'writing.tmp');
  for (const [path, { bytes, mode }] of files) {
    rmSync(draft, { force: true });
    writeFileSync(draft, bytes);
    if (mode !== undefined) chmodSync(draft, mode);
    // Windows deletes a read-only file, but does not rename over one.
    if (((from.files.get(path)?.mode ?? 0o200) & 0o200) === 0) unlinkSync(join(root, path));
    renameSync(draft, join(root, path));
  }
  for (const [path, target] of links) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    // Windows lets anyone make a junction, and only some users make other links.
    const isFolder = existsSync(resolve(root, dirname(path), target) + sep);
    symlinkSync(target, join(root, path), isFolder ? 'junction' : 'file');
  }
}
