import { z } from 'zod';
import { toProblem } from '../errors/failures.ts';
import { handleOutageOnCreate } from '../errors/outage.ts';
import type { RouteGroup } from '../http/group.ts';
import { pagingHeaders } from '../http/paging.ts';
import { created, noContent, ok, problemSchema, validationProblemSchema } from '../http/results.ts';
import { validCourse, validPatch } from './filter.ts';
import { moves } from './life-cycle.ts';
import { courseQuerySchema, validateQuery, validQuery } from './query.ts';
import { courseResponseSchema, toCourseResponse } from './response.ts';
import type { CourseService } from './service.ts';
import { coursePatchSchema, courseRequestSchema } from './validation.ts';

export type CourseGroup = RouteGroup<'/api/courses'>;

export function mapCourseRoutes(group: CourseGroup, service: CourseService): void {
  group.get(
    '/',
    {
      summary: 'List the courses',
      query: courseQuerySchema,
      filters: [validateQuery],
      responses: { 200: z.array(courseResponseSchema), 400: validationProblemSchema },
    },
    async (req) => {
      const query = validQuery.get(req);
      const { items, totalCount } = await service.search(query);
      return ok(items.map(toCourseResponse), pagingHeaders(req.originalUrl, query, totalCount));
    },
  );

  group.get(
    '/:id',
    {
      summary: 'Get one course',
      responses: { 200: courseResponseSchema, 404: problemSchema },
    },
    async (req) => {
      const outcome = await service.get(req.params.id);
      return outcome.ok ? ok(toCourseResponse(outcome.value)) : toProblem(outcome);
    },
  );

  group.post(
    '/',
    {
      summary: 'Create a course',
      body: courseRequestSchema,
      responses: { 201: courseResponseSchema, 400: validationProblemSchema, 409: problemSchema },
      onError: [handleOutageOnCreate],
    },
    async (req) => {
      const outcome = await service.create(validCourse.get(req));
      if (!outcome.ok) return toProblem(outcome);
      return created(`${group.prefix}/${outcome.value.id}`, toCourseResponse(outcome.value));
    },
  );

  group.put(
    '/:id',
    {
      summary: 'Replace a course',
      body: courseRequestSchema,
      responses: { 204: null, 400: validationProblemSchema, 404: problemSchema, 409: problemSchema },
    },
    async (req) => {
      const outcome = await service.update(req.params.id, validCourse.get(req));
      return outcome.ok ? noContent() : toProblem(outcome);
    },
  );

  group.patch(
    '/:id',
    {
      summary: 'Change some fields of a course, as a JSON merge patch',
      body: coursePatchSchema,
      responses: { 200: courseResponseSchema, 400: validationProblemSchema, 404: problemSchema, 409: problemSchema },
    },
    async (req) => {
      const outcome = await service.update(req.params.id, validPatch.get(req));
      return outcome.ok ? ok(toCourseResponse(outcome.value)) : toProblem(outcome);
    },
  );

  group.delete(
    '/:id',
    {
      summary: 'Delete a course',
      responses: { 204: null, 404: problemSchema },
    },
    async (req) => {
      const outcome = await service.remove(req.params.id);
      return outcome.ok ? noContent() : toProblem(outcome);
    },
  );

  for (const move of moves) {
    group.post(
      `/:id/${move.name}`,
      {
        summary: `Move a course from ${move.from} to ${move.to}`,
        responses: { 200: courseResponseSchema, 404: problemSchema, 422: problemSchema },
      },
      async (req) => {
        const outcome = await service.move(req.params.id, move);
        return outcome.ok ? ok(toCourseResponse(outcome.value)) : toProblem(outcome);
      },
    );
  }
}
