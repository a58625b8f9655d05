import { z } from 'zod';
import type { Api } from '../http/api.ts';
import { created, noContent, ok, problem, problemSchema, validationProblemSchema } from '../http/results.ts';
import { validateCourse, validCourse } from './filter.ts';
import type { CourseRepository } from './repository.ts';
import { courseResponseSchema, toCourseResponse } from './response.ts';
import { courseRequestSchema } from './validation.ts';

const courseNotFound = () => problem(404, 'No course has this id.');

export function mapCourseRoutes(api: Api, courses: CourseRepository): void {
  const group = api.group('/api/courses', { tags: ['Courses'] });
  group.use(validateCourse);

  group.get(
    '/',
    {
      summary: 'List the courses',
      responses: { 200: z.array(courseResponseSchema) },
    },
    async () => {
      const all = await courses.list();
      return ok(all.map(toCourseResponse));
    },
  );

  group.get(
    '/:id',
    {
      summary: 'Get one course',
      responses: { 200: courseResponseSchema, 404: problemSchema },
    },
    async (req) => {
      const course = await courses.find(req.params.id);
      return course ? ok(toCourseResponse(course)) : courseNotFound();
    },
  );

  group.post(
    '/',
    {
      summary: 'Create a course',
      body: courseRequestSchema,
      responses: { 201: courseResponseSchema, 400: validationProblemSchema },
    },
    async (req) => {
      const course = await courses.add(validCourse.get(req));
      return created(`${group.prefix}/${course.id}`, toCourseResponse(course));
    },
  );

  group.put(
    '/:id',
    {
      summary: 'Replace a course',
      body: courseRequestSchema,
      responses: { 204: null, 400: validationProblemSchema, 404: problemSchema },
    },
    async (req) => {
      const course = await courses.replace(req.params.id, validCourse.get(req));
      return course ? noContent() : courseNotFound();
    },
  );

  group.delete(
    '/:id',
    {
      summary: 'Delete a course',
      responses: { 204: null, 404: problemSchema },
    },
    async (req) => {
      const removed = await courses.remove(req.params.id);
      return removed ? noContent() : courseNotFound();
    },
  );
}
