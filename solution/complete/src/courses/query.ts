import type { RequestHandler } from 'express';
import { z } from 'zod';
import { errorsByField } from '../http/field-errors.ts';
import { pagingSchema } from '../http/paging.ts';
import { requestSlot } from '../http/request-slot.ts';
import { send, validationProblem } from '../http/results.ts';
import { levels } from './model.ts';

export const courseQuerySchema = z.object({
  search: z.string().max(200).optional(),
  // One value arrives as a string, and several as an array.
  level: z.preprocess((value) => [value].flat(), z.array(z.enum(levels))).optional(),
  maxDuration: z.coerce.number().int().min(1).optional(),
  sort: z
    .enum(['createdAt', '-createdAt', 'title', '-title', 'durationMinutes', '-durationMinutes'])
    .default('createdAt'),
  ...pagingSchema.shape,
});

export type CourseQuery = z.infer<typeof courseQuerySchema>;

export const validQuery = requestSlot<CourseQuery>('validQuery', 'validateQuery');

/** A form sends its empty fields too, and `Number('')` is 0. */
function withoutEmpty(query: object): object {
  const entries = Object.entries(query).flatMap(([name, given]) => {
    const values = [given].flat().filter((value) => value !== '');
    return values.length === 0 ? [] : [[name, values.length === 1 ? values[0] : values]];
  });
  return Object.fromEntries(entries);
}

export const validateQuery: RequestHandler = (req, res, next) => {
  const result = courseQuerySchema.safeParse(withoutEmpty(req.query));
  if (!result.success) return send(res, validationProblem(errorsByField(result.error)));

  validQuery.set(req, result.data);
  next();
};
