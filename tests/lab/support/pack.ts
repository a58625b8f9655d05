// Many files in one. Backups repeat the same files, and Brotli, unlike ZIP, stores such a repeat only once.
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import { walk } from '../../../scripts/files/tree.ts';
import { write } from './lab.ts';

/** The exact bytes of every file in a folder, by path. Links and packages are left out. */
export function filesIn(folder) {
  const entries = [...walk(folder, (name) => name === 'node_modules')].filter(([, entry]) => entry.isFile());
  return new Map(entries.map(([path]) => [path, readFileSync(join(folder, path))]));
}

export function writeFiles(folder, files) {
  for (const [path, bytes] of files) write(join(folder, path), bytes);
  return folder;
}

/** The files in one folder of `files`, with paths that start there. */
export function within(files, folder) {
  const inside = [...files].filter(([path]) => path.startsWith(`${folder}/`));
  if (inside.length === 0) throw new Error(`There are no files in ${folder}.`);
  return new Map(inside.map(([path, bytes]) => [path.slice(folder.length + 1), bytes]));
}

/** The paths of the files in `expected` that `found` lacks, or has with other bytes. */
export const lostOrChanged = (expected, found) =>
  [...expected].filter(([path, bytes]) => !found.get(path)?.equals(bytes)).map(([path]) => path);

export function pack(files) {
  const entries = [...files].map(([path, bytes]) => [
    path,
    isUtf8(bytes) ? bytes.toString() : { base64: bytes.toString('base64') },
  ]);
  const params = { [constants.BROTLI_PARAM_LGWIN]: constants.BROTLI_MAX_WINDOW_BITS };
  return brotliCompressSync(JSON.stringify(Object.fromEntries(entries)), { params });
}

export function unpack(packed) {
  const bytesOf = (content) =>
    typeof content === 'string' ? Buffer.from(content) : Buffer.from(content.base64, 'base64');
  const entries = Object.entries(JSON.parse(brotliDecompressSync(packed).toString()));
  return new Map(entries.map(([path, content]) => [path, bytesOf(content)]));
}
