// Downloads of the catalog: whole ones, and ones that a client does not read.
import { randomBytes } from 'node:crypto';
import { parse } from 'csv-parse/sync';
import { expect } from 'vitest';
import type { Client } from './client.ts';
import { Connection } from './connection.ts';
import { aCourse, type CourseRepository } from './data.ts';
import { eventually } from './eventually.ts';
import { aLog } from './log.ts';
import './matchers.ts';
import { serve } from './service.ts';

interface Export {
  name: string;
  path: string;
  type: string;
}

export const CSV: Export = { name: 'courses.csv', path: '/api/exports/courses.csv', type: 'text/csv' };
export const ZIP: Export = { name: 'courses.zip', path: '/api/exports/courses.zip', type: 'application/zip' };

/** About 5 MB, which is far more than the buffers of a few streams hold. */
export const TOO_MANY_BATCHES = 300;

export async function download(api: Client, { name, path, type }: Export): Promise<Buffer> {
  const response = await api.get(path, { accept: type });
  expect(response).toHaveStatus(200);
  expect(
    response.text,
    'An object was sent as JSON, in place of the file. The body must be a `Readable`, and `send` must pipe that.',
  ).not.toMatch(/^\{"/);
  expect(response.headers['content-type']?.split(';')[0], 'The file has the wrong type.').toBe(type);
  expect(
    response.headers['content-disposition'] ?? '',
    `Content-Disposition must say attachment, with the file name ${name}. It is ${response.headers['content-disposition'] ?? 'missing'}.`,
  ).toMatch(new RegExp(`^attachment; *filename="?${name}"?(;|$)`));
  return response.bytes;
}

export function rowsIn(bytes: Uint8Array): string[][] {
  try {
    return parse(Buffer.from(bytes), { bom: true });
  } catch (error) {
    return expect.fail(`A CSV parser refuses the file. ${error}`);
  }
}

/** Replaces the catalog with a very long one, and asks for its export as a client that takes nothing until `resume`. */
export async function stalledExport(courses: CourseRepository, file: Export) {
  const course = await courses.add(aCourse());
  await download(await serve(courses), file);
  const catalog = { read: 0, length: TOO_MANY_BATCHES, batchSize: 0, isClosed: false };
  const log = aLog();

  async function* batches(size: number) {
    catalog.batchSize = size;
    // A corked socket takes nothing, like one whose client has stopped reading, and needs no megabytes to fill it first.
    api.response?.socket?.cork();
    try {
      while (++catalog.read < catalog.length)
        yield Array.from({ length: 8 }, () => ({ ...course, description: randomBytes(1500).toString('base64') }));
    } finally {
      catalog.isClosed = true;
    }
  }
  const api = await serve(Object.assign(courses, { batches }), { logger: log.logger });
  const connection = new Connection(api.origin).begin('GET', file.path, { Connection: 'close' });
  await eventually(() => catalog.read > 0, `${file.name} must read the courses through \`batches\`, not \`list\`.`);

  /** Lets the catalog end soon, and the client read again. */
  const resume = () => {
    catalog.length = catalog.read + 3;
    api.response?.socket?.uncork();
  };
  return { catalog, connection, log, resume };
}
