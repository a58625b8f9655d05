import type { RequestHandler } from 'express';
import { z } from 'zod';
import { requestSlot } from '../http/request-slot.ts';
import { send, validationProblem } from '../http/results.ts';
import type { CourseRequest } from './model.ts';
import { courseRequestSchema } from './validation.ts';

/** Where `validateCourse` leaves the cleaned course, for the handler that runs after it. */
export const validCourse = requestSlot<CourseRequest>('validCourse', 'validateCourse');

export const validateCourse: RequestHandler = (req, res, next) => {
  if (req.method !== 'POST' && req.method !== 'PUT') return next();

  // Treating no body as an empty one tells the client which fields it has to send.
  const result = courseRequestSchema.safeParse(req.body ?? {});
  if (!result.success) return send(res, validationProblem(errorsByField(result.error)));

  validCourse.set(req, result.data);
  next();
};

/** A body of the wrong kind altogether, such as an array, has no field to blame. */
function errorsByField(error: z.ZodError): Record<string, string[]> {
  const { formErrors, fieldErrors } = z.flattenError(error);
  return formErrors.length > 0 ? { body: formErrors, ...fieldErrors } : fieldErrors;
}
