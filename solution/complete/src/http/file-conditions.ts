// What the conditions of a request mean for a file, whose ETag is a hash of its bytes.
import { hash } from 'node:crypto';
import type { Request } from 'express';
import { failedPrecondition } from './preconditions.ts';

export function etagOfFile(bytes: Buffer): string {
  return `"${hash('sha256', bytes, 'base64url')}"`;
}

/** Throws unless a write may replace `current`, which is `undefined` if there is no file yet. */
export type FileCondition = (current: Buffer | undefined) => void;

/** The condition of an upload, if it has one. Its error has the form of Express's own, and so becomes a 412 problem. */
export function fileConditionOf(req: Request): FileCondition | undefined {
  if (req.get('If-Match') === undefined && req.get('If-None-Match') === undefined) return undefined;
  return (current) => {
    if (!failedPrecondition(req, current && etagOfFile(current))) return;
    const error = new Error('The file is not the one that If-Match or If-None-Match asks for.');
    throw Object.assign(error, { status: 412, expose: true });
  };
}

/** Like `req.range(size)`, but `undefined` wherever RFC 9110 says to ignore the header. `etag` is the file's own. */
export function rangesOf(req: Request, size: number, etag: string): ReturnType<Request['range']> {
  const header = req.get('Range') ?? '';
  // A client that resumes a download must not be sent the rest of another file.
  const isSameFile = (req.get('If-Range') ?? etag) === etag;
  if (req.method !== 'GET' || !/^bytes=/i.test(header) || !isSameFile) return undefined;

  // The last 1024 bytes of a shorter file are all of it. Express would say that they lie outside.
  const wantsAll = [...header.matchAll(/[=,]\s*-(\d+)/g)].some(([, length]) => Number(length) > size);
  return wantsAll ? undefined : req.range(size, { combine: true });
}
