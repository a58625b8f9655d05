import { z } from 'zod';
import { toProblem } from '../errors/failures.ts';
import { handleOutageOnCreate } from '../errors/outage.ts';
import { ifMatch, tagged } from '../http/etag.ts';
import type { RouteGroup } from '../http/group.ts';
import { acceptedType, answersWith } from '../http/media.ts';
import { offer } from '../http/negotiate.ts';
import { created, noContent, ok, problemSchema, validationProblemSchema } from '../http/results.ts';
import type { Version } from '../versions/versions.ts';
import { validCourse, validPatch } from './filter.ts';
import { moves } from './life-cycle.ts';
import { courseRoutes } from './links.ts';
import type { Course } from './model.ts';
import { courseResponseSchema, toCourseResponse } from './response.ts';
import type { CourseService } from './service.ts';
import { coursePatchSchema, courseRequestSchema } from './validation.ts';
import { toHtml, toText } from './views.ts';

export type CourseGroup = RouteGroup<Version['prefix']>;

/** JSON comes first, for a client that accepts anything. */
const FORMS = { 'application/json': courseResponseSchema, 'text/html': z.string(), 'text/plain': z.string() };
const TYPES = Object.keys(FORMS);

const UPDATE_PROBLEMS = { 400: validationProblemSchema, 404: problemSchema, 409: problemSchema, 412: problemSchema };

export function mapCourseRoutes(group: CourseGroup, service: CourseService): void {
  const show = (course: Course) => toCourseResponse(course, group.prefix);
  const showTagged = (course: Course) => tagged(ok(show(course)), course);

  group.get(
    courseRoutes.self.path,
    {
      summary: 'Get one course',
      filters: [offer(TYPES)],
      responses: { 200: courseResponseSchema.or(z.string()), 304: null, 404: problemSchema, 406: problemSchema },
      openapi: answersWith([200], FORMS),
    },
    async (req) => {
      const outcome = await service.get(req.params.id);
      if (!outcome.ok) return toProblem(outcome);

      const course = outcome.value;
      const type = acceptedType(req, TYPES);
      if (type === 'text/html') return tagged(ok(toHtml(course), { 'Content-Type': type }), course);
      if (type === 'text/plain') return tagged(ok(toText(course), { 'Content-Type': type }), course);
      return showTagged(course);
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
      return tagged(created(`${group.prefix}/${outcome.value.id}`, show(outcome.value)), outcome.value);
    },
  );

  group.put(
    courseRoutes.self.path,
    {
      summary: 'Replace a course',
      body: courseRequestSchema,
      responses: { 204: null, ...UPDATE_PROBLEMS },
    },
    async (req) => {
      const outcome = await service.update(req.params.id, validCourse.get(req), ifMatch(req));
      return outcome.ok ? noContent() : toProblem(outcome);
    },
  );

  group.patch(
    courseRoutes.self.path,
    {
      summary: 'Change some fields of a course, as a JSON merge patch',
      body: coursePatchSchema,
      responses: { 200: courseResponseSchema, ...UPDATE_PROBLEMS },
    },
    async (req) => {
      const outcome = await service.update(req.params.id, validPatch.get(req), ifMatch(req));
      return outcome.ok ? showTagged(outcome.value) : toProblem(outcome);
    },
  );

  group.delete(
    courseRoutes.self.path,
    {
      summary: 'Delete a course',
      responses: { 204: null, 404: problemSchema, 412: problemSchema },
    },
    async (req) => {
      const outcome = await service.remove(req.params.id, ifMatch(req));
      return outcome.ok ? noContent() : toProblem(outcome);
    },
  );

  for (const move of moves) {
    group.post(
      courseRoutes[move.name].path,
      {
        summary: `Move a course from ${move.from} to ${move.to}`,
        responses: { 200: courseResponseSchema, 404: problemSchema, 412: problemSchema, 422: problemSchema },
      },
      async (req) => {
        const outcome = await service.move(req.params.id, move, ifMatch(req));
        return outcome.ok ? showTagged(outcome.value) : toProblem(outcome);
      },
    );
  }
}
