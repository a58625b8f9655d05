import type { RequestHandler } from 'express';
import type { z } from 'zod';
import { errorsByField } from './field-errors.ts';
import type { RequestSlot } from './request-slot.ts';
import { send, validationProblem } from './results.ts';

/** A filter that refuses an invalid body, and leaves a valid one in `slot`. */
export function validateBody<Value>(schema: z.ZodType<Value>, slot: RequestSlot<Value>): RequestHandler {
  return (req, res, next) => {
    // Treating no body as an empty one tells the client which fields it has to send.
    const result = schema.safeParse(req.body ?? {});
    if (!result.success) return send(res, validationProblem(errorsByField(result.error)));

    slot.set(req, result.data);
    next();
  };
}
