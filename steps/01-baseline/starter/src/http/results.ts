import { STATUS_CODES } from 'node:http';
import type { Response } from 'express';
import { z } from 'zod';

type Headers = Record<string, string>;

/** An answer as a value. Its status and its body are part of its type, which lets the compiler check both. */
export interface Result<Status extends number = number, Body = unknown> {
  status: Status;
  body: Body;
  headers: Headers;
}

/** The body of an error, as RFC 9457 defines it. */
export const problemSchema = z
  .looseObject({ title: z.string(), status: z.int(), detail: z.string().optional() })
  .meta({ id: 'Problem' });

/** A 400 that is not about fields, such as the one for a body that is not JSON, has no `errors`. */
export const validationProblemSchema = problemSchema
  .extend({ errors: z.record(z.string(), z.array(z.string())).optional() })
  .meta({ id: 'ValidationProblem' });

export type Problem = z.infer<typeof problemSchema>;
export type ValidationProblem = z.infer<typeof validationProblemSchema>;

export function ok<Body>(body: Body, headers: Headers = {}): Result<200, Body> {
  return { status: 200, body, headers };
}

/** `location` is the address at which the new resource can be read. */
export function created<Body>(location: string, body: Body, headers: Headers = {}): Result<201, Body> {
  return { status: 201, body, headers: { ...headers, Location: location } };
}

export function noContent(headers: Headers = {}): Result<204, undefined> {
  return { status: 204, body: undefined, headers };
}

/** The title is the name of the status. `detail` tells a person what went wrong this time. */
export function problem<Status extends number>(
  status: Status,
  detail?: string,
  headers: Headers = {},
): Result<Status, Problem> {
  const body = { title: STATUS_CODES[status] ?? 'Error', status, detail };
  return { status, body, headers: { ...headers, 'Content-Type': 'application/problem+json' } };
}

/** `errors` lists what is wrong with each field: `{ title: ['Too long'] }`. */
export function validationProblem(errors: Record<string, string[]>): Result<400, ValidationProblem> {
  const result = problem(400, 'The request is not valid.');
  return { ...result, body: { ...result.body, errors } };
}

/** Writes a result to the response. A route group does this for its handlers; plain middleware calls it itself. */
export function send(res: Response, { status, body, headers }: Result): void {
  res.status(status).set(headers);
  if (body === undefined) res.end();
  else res.json(body);
}
