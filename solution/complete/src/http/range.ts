import { createHash } from 'node:crypto';
import type { Request } from 'express';
import { ok, type Problem, problem, type Result } from './results.ts';

/** The whole file, or the part that the Range header asks for. */
export function fileOrPart(
  req: Request,
  bytes: Buffer,
  given: Record<string, string>,
): Result<200, Buffer> | Result<206, Buffer> | Result<416, Problem> {
  const etag = `"${createHash('sha256').update(bytes).digest('base64url')}"`;
  const headers = { ...given, 'Accept-Ranges': 'bytes', ETag: etag };

  // A client that resumes a download must not be sent the rest of another file.
  const isSameFile = (req.get('If-Range') ?? etag) === etag;
  const ranges =
    isSameFile && /^bytes=/.test(req.get('Range') ?? '') ? req.range(bytes.length, { combine: true }) : undefined;
  if (ranges === -1)
    return problem(416, 'The range lies outside the file.', { 'Content-Range': `bytes */${bytes.length}` });

  // A server may ignore Range. This one does if it is malformed, or asks for several parts.
  const [part, another] = Array.isArray(ranges) ? ranges : [];
  if (!part || another) return ok(bytes, headers);
  return {
    status: 206,
    body: bytes.subarray(part.start, part.end + 1),
    headers: { ...headers, 'Content-Range': `bytes ${part.start}-${part.end}/${bytes.length}` },
  };
}
