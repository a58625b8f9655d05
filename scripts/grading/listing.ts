// A folder or a ZIP archive, as a list of files that can be read. Nothing is unpacked, and no link is followed.
import { readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fromBufferPromise, openPromise } from 'yauzl';
import { walk } from '../files/tree.ts';
import { messageOf } from '../system/errors.ts';
import { isNoise } from '../workspace/fingerprint.ts';

const MOST_ARCHIVE_MB = 500;
/** An archive within an archive has to be held in memory. */
const MOST_INNER_MB = 100;
const MOST_ENTRIES = 200_000;

/** Notes are read by instructors and, on a hosted service, by learners. */
export const HAND_IN = 'Hand in the whole workspace folder, or a ZIP of it.';

/** Why a submission cannot be graded. */
export class Refusal extends Error {}

export interface Listed {
  /** With `/` between folders. */
  path: string;
  size: number;
  /** Where it is on the disk, unless it is in an archive. */
  file?: string;
  read(): Promise<Buffer>;
}

export function isLitter(name: string): boolean {
  return isNoise(name) || /^(__MACOSX|Thumbs\.db|desktop\.ini)$/i.test(name);
}

export function isZip(path: string): boolean {
  return /\.zip$/i.test(path);
}

function onDisk(file: string): Omit<Listed, 'path'> {
  return { file, size: statSync(file).size, read: async () => readFileSync(file) };
}

function listFolder(folder: string): Listed[] {
  const files: Listed[] = [];
  for (const [path, entry] of walk(folder, isLitter)) {
    if (entry.isFile()) files.push({ ...onDisk(join(folder, path)), path });
    if (files.length > MOST_ENTRIES) throw new Refusal(`It has more than ${MOST_ENTRIES} files.`);
  }
  return files;
}

/** yauzl refuses a path that leads out of the archive, and a file that unpacks to more than its stated size. */
async function openArchive({ file, size, read }: Listed) {
  const mostMb = file ? MOST_ARCHIVE_MB : MOST_INNER_MB;
  if (size > mostMb * 2 ** 20)
    throw new Refusal(`The archive is larger than ${mostMb} MB. Hand it in without node_modules.`);
  const options = { lazyEntries: true, autoClose: false };
  return file ? openPromise(file, options) : fromBufferPromise(await read(), options);
}

async function listArchive<T>(zip: Listed, work: (files: Listed[]) => Promise<T>): Promise<T> {
  const archive = await openArchive(zip);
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
  if (/encrypted/.test(message)) return 'The archive has a password. Hand it in without one.';
  const cause = /^end of central directory/i.test(message) ? 'it is cut off, or is no ZIP' : message.replace(/\.$/, '');
  return `The archive cannot be read: ${cause}. Hand it in again, as a ZIP.`;
}

/** Whatever goes wrong in reading is a `Refusal`. */
export async function withArchive<T>(zip: Listed, work: (files: Listed[]) => Promise<T>): Promise<T> {
  try {
    return await listArchive(zip, work);
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(describeArchiveError(messageOf(error)));
  }
}

/** Whatever goes wrong in reading is a `Refusal`. */
export async function withListing<T>(source: string, work: (files: Listed[]) => Promise<T>): Promise<T> {
  try {
    const stats = statSync(source, { throwIfNoEntry: false });
    if (!stats) throw new Refusal('There is no such folder or file.');
    if (stats.isDirectory()) return await work(listFolder(source));
    if (stats.isFile() && isZip(source)) return await withArchive({ ...onDisk(source), path: basename(source) }, work);
    const fix = /\.(rar|7z|tar|t?gz|bz2|xz)$/i.test(source) ? 'Unpack it, and grade the folder.' : HAND_IN;
    throw new Refusal(`It is neither a folder nor a .zip file. ${fix}`);
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(`It cannot be read: ${messageOf(error)}`);
  }
}
