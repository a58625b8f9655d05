import type { Express } from 'express';
import type { CourseRepository } from './repository.ts';

export function mapCourseRoutes(app: Express, courses: CourseRepository): void {
  // TODO 2.1: answer GET /api/courses. The other course endpoints will join it here.
}
