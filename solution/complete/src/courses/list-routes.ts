// The list is the only endpoint that differs between the versions.
import { z } from 'zod';
import { envelopeOf, envelopeSchema, pagingHeaders } from '../http/paging.ts';
import { ok, validationProblemSchema } from '../http/results.ts';
import type { Version } from '../versions/versions.ts';
import { courseQuerySchema, validateQuery, validQuery } from './query.ts';
import { courseResponseSchema, toCourseResponse } from './response.ts';
import type { CourseGroup } from './routes.ts';
import type { CourseService } from './service.ts';

export function mapListRoute(group: CourseGroup, service: CourseService, version: Version): void {
  const isPlain = version.name === '1';

  group.get(
    '/',
    {
      summary: 'List the courses',
      query: courseQuerySchema,
      filters: [validateQuery],
      responses: {
        200: isPlain ? z.array(courseResponseSchema) : envelopeSchema(courseResponseSchema),
        400: validationProblemSchema,
      },
    },
    async (req) => {
      const query = validQuery.get(req);
      const { items, totalCount } = await service.search(query);
      const shown = items.map((course) => toCourseResponse(course, group.prefix));
      return ok(
        isPlain ? shown : envelopeOf({ items: shown, totalCount }, query),
        pagingHeaders(req.originalUrl, query, totalCount),
      );
    },
  );
}
