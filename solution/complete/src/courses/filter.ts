import type { RequestHandler } from 'express';
import { requestSlot } from '../http/request-slot.ts';
import { validateBody } from '../http/validate-body.ts';
import type { CourseRequest } from './model.ts';
import { coursePatchSchema, courseRequestSchema } from './validation.ts';

/** Where `validateCourse` leaves the cleaned course or patch, for the handler that runs after it. */
export const validCourse = requestSlot<CourseRequest>('validCourse', 'validateCourse');
export const validPatch = requestSlot<Partial<CourseRequest>>('validPatch', 'validateCourse');

const wholeCourse = validateBody(courseRequestSchema, validCourse);
const patch = validateBody(coursePatchSchema, validPatch);

/** Inside a group, `req.path` is what follows the prefix. */
const COLLECTION = /^\/*$/;
const ONE_COURSE = /^\/[^/]+\/?$/;

/** A request to a longer path is not about a course's own fields, and passes through. */
export const validateCourse: RequestHandler = (req, res, next) => {
  if (req.method === 'POST' && COLLECTION.test(req.path)) return wholeCourse(req, res, next);
  if (req.method === 'PUT' && ONE_COURSE.test(req.path)) return wholeCourse(req, res, next);
  if (req.method === 'PATCH' && ONE_COURSE.test(req.path)) return patch(req, res, next);
  next();
};
