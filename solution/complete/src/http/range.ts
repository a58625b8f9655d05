import type { Request } from 'express';
import { etagOfFile, rangesOf } from './file-conditions.ts';
import { ok, type Problem, problem, type Result } from './results.ts';

/** The whole file, or the part that the Range header asks for. */
export function fileOrPart(
  req: Request,
  bytes: Buffer,
  given: Record<string, string>,
): Result<200, Buffer> | Result<206, Buffer> | Result<416, Problem> {
  const etag = etagOfFile(bytes);
  const headers = { ...given, 'Accept-Ranges': 'bytes', ETag: etag };

  const ranges = rangesOf(req, bytes.length, etag);
  if (ranges === -1)
    return problem(416, 'The range lies outside the file.', { 'Content-Range': `bytes */${bytes.length}`, ETag: etag });

  // A server may ignore Range. This one does if it is malformed, or asks for several parts.
  const [part, another] = Array.isArray(ranges) ? ranges : [];
  if (!part || another) return ok(bytes, headers);
  return {
    status: 206,
    body: bytes.subarray(part.start, part.end + 1),
    headers: { ...headers, 'Content-Range': `bytes ${part.start}-${part.end}/${bytes.length}` },
  };
}
