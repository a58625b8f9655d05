// A folder or a ZIP archive, as a list of files that can be read. Nothing is unpacked, and no link is followed.
import { lstatSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { openPromise } from 'yauzl';
import { walk } from '../files/tree.ts';
import { messageOf } from '../system/errors.ts';
import { isNoise } from '../workspace/fingerprint.ts';

const MOST_ARCHIVE_MB = 500;
const MOST_ENTRIES = 200_000;

/** Why a submission cannot be graded. */
export class Refusal extends Error {}

export interface Listed {
  /** With `/` between folders. */
  path: string;
  size: number;
  read(): Promise<Buffer>;
}

export function isLitter(name: string): boolean {
  return isNoise(name) || /^(__MACOSX|Thumbs\.db|desktop\.ini)$/i.test(name);
}

export function isZip(path: string): boolean {
  return /\.zip$/i.test(path);
}

function listFolder(folder: string): Listed[] {
  const files: Listed[] = [];
  for (const [path, entry] of walk(folder, isLitter)) {
    const file = join(folder, path);
    if (entry.isFile()) files.push({ path, size: lstatSync(file).size, read: async () => readFileSync(file) });
    if (files.length > MOST_ENTRIES) throw new Refusal(`It has more than ${MOST_ENTRIES} files.`);
  }
  return files;
}

async function withArchive<T>(file: string, work: (files: Listed[]) => Promise<T>): Promise<T> {
  if (statSync(file).size > MOST_ARCHIVE_MB * 2 ** 20)
    throw new Refusal(`The archive is larger than ${MOST_ARCHIVE_MB} MB. Ask for it without node_modules.`);
  // yauzl refuses a path that leads out of the archive, and a file that unpacks to more than its stated size.
  const archive = await openPromise(file, { lazyEntries: true, autoClose: false });
  try {
    if (archive.entryCount > MOST_ENTRIES) throw new Refusal(`The archive has more than ${MOST_ENTRIES} files.`);
    const files: Listed[] = [];
    for await (const entry of archive.eachEntry()) {
      const path = entry.fileName.replace(/^(\.\/)+/, '');
      const isLink = ((entry.externalFileAttributes >>> 16) & 0o170000) === 0o120000;
      if (isLink || path.split('/').some((name) => name === '' || isLitter(name))) continue;
      files.push({
        path,
        size: entry.uncompressedSize,
        read: async () => buffer(await archive.openReadStreamPromise(entry)),
      });
    }
    return await work(files);
  } finally {
    archive.close();
  }
}

function describeArchiveError(message: string): string {
  if (/^(invalid relative path|absolute path)/.test(message))
    return `The archive was refused, because a file in it would escape its folder (${message}).`;
  if (/encrypted/.test(message)) return 'The archive has a password. Ask for one without.';
  return `The archive cannot be read (${message.replace(/\.$/, '')}). Ask for it again, as a ZIP.`;
}

/** Whatever goes wrong in reading is a `Refusal`. */
export async function withListing<T>(source: string, work: (files: Listed[]) => Promise<T>): Promise<T> {
  let isArchive = false;
  try {
    const stats = statSync(source, { throwIfNoEntry: false });
    if (!stats) throw new Refusal('There is no such folder or file.');
    if (stats.isDirectory()) return await work(listFolder(source));
    isArchive = stats.isFile() && isZip(source);
    if (!isArchive) throw new Refusal('It is neither a folder nor a .zip file. Unpack it, and grade the folder.');
    return await withArchive(source, work);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(isArchive ? describeArchiveError(messageOf(error)) : `It cannot be read: ${messageOf(error)}`);
  }
}
