import type { RequestHandler } from 'express';
import { toProblem } from '../errors/failures.ts';
import { send } from '../http/results.ts';
import type { CourseService } from './service.ts';

/** A filter for a group under `/:id`. Its handlers can rely on the course being there. */
export function requireCourse(service: CourseService): RequestHandler {
  return async (req, res, next) => {
    const outcome = await service.get(String(req.params.id));
    if (!outcome.ok) return send(res, toProblem(outcome));
    next();
  };
}
