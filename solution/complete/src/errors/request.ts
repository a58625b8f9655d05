import type { ErrorRequestHandler } from 'express';
import { z } from 'zod';
import { problem, send } from '../http/results.ts';

/** A status alone is not enough: HTTP clients put the status of another service on their errors. */
const requestErrorSchema = z.object({
  status: z.int().min(400).max(499),
  expose: z.literal(true),
  message: z.string(),
  type: z.string().optional(),
  limit: z.int().optional(),
});

function detailOf({ type, limit, message }: z.infer<typeof requestErrorSchema>): string {
  if (type === 'entity.parse.failed') return 'The body is not valid JSON, or is not an object.';
  return type === 'entity.too.large' ? `The body is larger than the limit of ${limit} bytes.` : message;
}

/** Answers the errors by which Express says that it could not read a request. */
export const handleRequestErrors: ErrorRequestHandler = (error: unknown, _req, res, next) => {
  if (error instanceof URIError && 'status' in error)
    return send(res, problem(400, 'The path has a broken percent-escape.'));

  const { data } = requestErrorSchema.safeParse(error);
  if (!data || res.headersSent) return next(error);
  send(res, problem(data.status, detailOf(data)));
};
