// Turns a workspace that holds one snapshot into one that holds another.

import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  type Stats,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { Changes } from '../files/changes.ts';
import { discard, explain, remove, removeEmptyFolder } from '../launch/disk.cjs';
import { hasCode, isSystemError, LabError } from '../system/errors.ts';
import { writerOf } from '../system/open-files.ts';
import { isKeptByLab } from './locate.ts';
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

/** Another workspace has its own progress and backups, which would no longer describe its files. */
function requireNoOtherWorkspace(root: string, paths: string[]): void {
  const other = [...new Set(paths.flatMap(foldersAbove))].find((folder) => isKeptByLab(join(root, folder)));
  if (!other) return;
  throw new LabError(
    `Nothing was changed, because ${join(root, other)} is another workspace. Move it out of this one, and run this again.`,
  );
}

/** If an open file were replaced, its writer would go on with the old one, and all that it wrote would be lost. */
function requireNoWriter(root: string, paths: string[]): void {
  // An editor keeps a hidden file open beside each one that it shows. SQLite's files count as one, under the main name.
  const files = paths
    .filter((path) => !basename(path).startsWith('.'))
    .flatMap((path) => [path, path.replace(/-(wal|shm|journal)$/, '')]);
  const writer = writerOf([...new Set(files)].map((path) => join(root, path)));
  if (!writer) return;
  const who = writer.process ? `: ${writer.process.name}, process ${writer.process.pid}` : '';
  throw new LabError(
    `Nothing was changed, because another program has ${writer.file} open${who}. ` +
      'Stop that program, which may be your own service ("lab serve", "lab web" or "npm run dev"), and run this again.',
  );
}

/** Refuses a change that could not be finished, would have to write through a link, or would harm other work. */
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
  const replaced = [...going, ...coming.filter((path) => from.files.has(path))];
  requireNoOtherWorkspace(root, replaced);
  requireNoWriter(
    root,
    replaced.filter((path) => from.files.has(path)),
  );
}

/**
 * Call `requireRoom` first. The whole change is made, or none of it: new files are written before anything is touched, and
 * old ones are moved aside, so that they can be moved back. What goes is moved first, so no write passes through a link,
 * and a name that changes only in case is safe. Moving also leaves the other names of a hard link alone.
 *
 * `finish` is for what must succeed or fail together with the files.
 */
export function applySnapshot(root: string, from: Snapshot, to: Snapshot, finish?: (changes: Changes) => void): void {
  const { going, files, links } = differences(from, to);
  const stages = join(root, '.lab', 'changing');
  // The name is new each time, so that a file which an earlier change could not clear away is never in the way.
  const stage = join(stages, `${process.pid}-${Date.now()}`);
  const paths = [...going, ...files.map(([path]) => path)];
  const staged = (age: 'old' | 'new', path: string) => join(stage, `${age}-${paths.indexOf(path)}`);

  function change(changes: Changes): void {
    mkdirSync(stage, { recursive: true });
    for (const [path, { bytes, mode }] of files) {
      writeFileSync(staged('new', path), bytes);
      if (mode !== undefined) chmodSync(staged('new', path), mode);
    }

    for (const path of going) changes.move(join(root, path), staged('old', path));
    // Deepest first. A folder that stays is never made anew, because a shell or a watcher may be in it.
    for (const path of [...from.folders].sort().reverse()) {
      const folder = join(root, path);
      if (to.folders.has(path) || readdirSync(folder).length > 0) continue;
      const { mode } = lstatSync(folder);
      changes.make(
        () => removeEmptyFolder(folder),
        () => mkdirSync(folder, { mode }),
      );
    }
    const folders = new Set([...to.folders, ...links.flatMap(([path]) => foldersAbove(path))]);
    for (const folder of [...folders].sort()) changes.addFolder(join(root, folder));

    for (const [path] of files) {
      if (from.files.has(path)) changes.move(join(root, path), staged('old', path));
      changes.move(staged('new', path), join(root, path));
    }
    for (const [path, target] of links) {
      // Windows lets anyone make a junction, and only some users make other links.
      const isFolder = existsSync(resolve(root, dirname(path), target) + sep);
      changes.make(
        () => symlinkSync(target, join(root, path), isFolder ? 'junction' : 'file'),
        () => remove(join(root, path)),
      );
    }
    finish?.(changes);
  }

  try {
    Changes.allOrNone(change);
  } catch (error) {
    throw isSystemError(error) ? new LabError(`Nothing was changed. ${explain(error)}`, { cause: error }) : error;
  } finally {
    discard(stages);
  }
}
