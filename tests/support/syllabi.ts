import { expect } from 'vitest';
import type { Client, Response } from './client.ts';
import { CheckFailure, isRecord, lines } from './failure.ts';
import './matchers.ts';
import { documented } from './openapi.ts';
import { between, hex } from './random.ts';
import { middleware, whyNotRun } from './slips/mounting.ts';
import { noteOf } from './trace/record.ts';

export const PDF = 'application/pdf';

type Course = { id: string };

/** It has bytes that are not valid UTF-8, and no two parts of its first 200 bytes are alike. */
export function aPdf(length = between(200, 400)): Buffer {
  return Buffer.concat([Buffer.from('%PDF-'), Buffer.from(`${hex(8)}00ffc3${hex(400)}`, 'hex')], length);
}

export const syllabusOf = ({ id }: Course) => `/api/courses/${id}/syllabus`;

export function upload(
  api: Client,
  course: Course,
  bytes: Buffer | string,
  headers: Record<string, string | undefined> = {},
): Promise<Response> {
  return api.raw('PUT', syllabusOf(course), bytes, { 'content-type': PDF, ...headers });
}

function whyNotTakenForPdf(response: Response): string {
  const missedBody = noteOf(response.exchange)?.inside?.trail.visits.some((visit) => visit.missedBody);
  const unread =
    missedBody && `\`express.raw\` ran, and left the body unread, since its \`type\` option does not include ${PDF}.`;
  return lines('This is a PDF, by its type and by its first bytes.', whyNotRun(middleware.raw, response) ?? unread);
}

function whyTooLarge({ thrown }: Response): string {
  const limit = isRecord(thrown) && thrown.limit;
  const byDefault = limit === 102_400 ? ', as it is if `express.raw` is given no `limit`' : '';
  return lines(
    'This file is within 1 MB, which is 1,048,576 bytes.',
    typeof limit === 'number' && `The limit is ${limit} bytes${byDefault}.`,
  );
}

function describeOtherBytes(found: Buffer, expected: Buffer): string {
  if (found.toString('latin1', 0, 16).startsWith('{"type":"Buffer"'))
    return 'The `Buffer` was sent as JSON. `send` must use `res.send` for it.';
  if (found.equals(Buffer.from(expected.toString())))
    return 'The bytes have been turned into text on their way, which spoils them.';
  return `The answer has ${found.length} bytes, and the file has ${expected.length}.`;
}

export async function withSyllabus(api: Client, course: Course, bytes = aPdf()) {
  const response = await upload(api, course, bytes);
  // The JSON filters answer 415 whether or not there is a route behind them.
  if (response.status === 415)
    await documented(
      api,
      'PUT /api/courses/{id}/syllabus',
      'Declare it in a group that is nested in that of the courses.',
    );
  expect(response).toHaveStatus(204, {
    415: whyNotTakenForPdf,
    413: whyTooLarge,
  });
  return { path: syllabusOf(course), bytes };
}

/** The answer is a 200 with the whole of this file. */
export function expectWholeFile(response: Response, bytes: Buffer, advice: string): void {
  expect(response).toHaveStatus(200, { 206: advice, 404: advice, 416: advice });
  if (!response.bytes.equals(bytes)) throw new CheckFailure(lines(advice, describeOtherBytes(response.bytes, bytes)));
}
