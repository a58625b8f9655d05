import type { RequestHandler } from 'express';
import { requestSlot } from '../http/request-slot.ts';
import type { CourseRequest } from './model.ts';

/** Where `validateCourse` leaves the cleaned course, for the handler that runs after it. */
export const validCourse = requestSlot<CourseRequest>('validCourse', 'validateCourse');

export const validateCourse: RequestHandler = (req, res, next) => {
  // TODO 3.2: refuse a body that is not a valid course, and put a valid one into `validCourse`.
  next();
};
