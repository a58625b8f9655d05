import { expect } from 'vitest';
import type { Client, Response } from './client.ts';
import './matchers.ts';
import { documented } from './openapi.ts';
import { between, hex } from './random.ts';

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
    415: 'This is a PDF. Declare the upload before the JSON filters, and read it with `express.raw({ type })`.',
    413: 'This file is within 1 MB. `express.raw` takes 100 kB unless it is given a `limit`.',
  });
  return { path: syllabusOf(course), bytes };
}

/** The answer is a 200 with the whole of this file. */
export function expectWholeFile(response: Response, bytes: Buffer, advice: string): void {
  expect(response).toHaveStatus(200, { 206: advice, 404: advice, 416: advice });
  expect(response.bytes.equals(bytes), advice).toBe(true);
}
