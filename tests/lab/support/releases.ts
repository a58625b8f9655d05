// What earlier releases wrote, as it is recorded in tests/lab/releases. See docs/promises.md.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { handedOutFiles } from '../interface/exports.ts';
import { read, root, tempFolder } from './lab.ts';
import { unpack, within, writeFiles } from './pack.ts';

export const RELEASES = join(root, 'tests', 'lab', 'releases');

/** The name of each recorded release, which is its commit. */
export const releases = readdirSync(RELEASES).filter((name) => !name.startsWith('.'));

/** The lines of one list in a release's interface. */
export const recordedFacts = (release, name) => read(RELEASES, release, `${name}.txt`).trimEnd().split('\n');

const packs = new Map();

/** The files of one folder in a pack, such as `workspaces/late/files`, by path. */
export function recordedFiles(release, path) {
  const [name, ...folders] = path.split('/');
  const file = join(RELEASES, release, `${name}.json.br`);
  if (!packs.has(file)) packs.set(file, unpack(readFileSync(file)));
  return folders.length > 0 ? within(packs.get(file), folders.join('/')) : new Map(packs.get(file));
}

/** One JSON file in a pack, such as `class/requests.json`. */
export function recordedJson(release, path) {
  const [name, ...rest] = path.split('/');
  return JSON.parse(recordedFiles(release, name).get(rest.join('/')));
}

/** A temporary copy of one folder in a pack. */
export const recordedFolder = (release, path) => writeFiles(join(tempFolder(), 'copy'), recordedFiles(release, path));

/**
 * A temporary copy of a workspace that a release made: `early` is at task 3.1, and `late` is at 11.2.
 *
 * `early` is in a class. It stays in it only if `board` is the origin of a board that the test has started, because it would
 * otherwise send reports to whatever now listens on the recorded port.
 */
export function releasedWorkspace(release, name, { board = undefined } = {}) {
  const files = recordedFiles(release, `workspaces/${name}/files`);
  const link = files.get('.lab/class.json');
  if (link && board) files.set('.lab/class.json', JSON.stringify({ ...JSON.parse(link), origin: board }));
  else files.delete('.lab/class.json');
  return writeFiles(join(tempFolder(), 'workspace'), files);
}

/**
 * Those of a workspace's files that must stay as they are. The lab may bring the others up to date: a file that it handed
 * out, and one that `goto` wrote with solutions in it, if the file that it grew from has been mended since.
 */
export function learnersOwn(release, files) {
  const handedOut = recordedFiles(release, 'answers/handed-out');
  const today = handedOutFiles(root);
  const references = [...recordedFiles(release, 'answers/after')];
  const isMendedReference = (path, bytes) =>
    handedOut.has(path) &&
    !today.get(path)?.equals(handedOut.get(path)) &&
    references.some(([name, reference]) => name.endsWith(`/${path}`) && reference.equals(bytes));
  return new Map(
    [...files].filter(
      ([path, bytes]) =>
        !path.startsWith('.lab/') && !handedOut.get(path)?.equals(bytes) && !isMendedReference(path, bytes),
    ),
  );
}
