import { z } from 'zod';
import type { CourseRepository } from '../courses/repository.ts';
import type { Api } from '../http/api.ts';
import { ok } from '../http/results.ts';
import { API_KEY_HEADER, requireApiKey } from '../security/api-key.ts';
import { documentApiKey } from '../security/openapi.ts';

export function mapAdminRoutes(api: Api, courses: CourseRepository, apiKey: string | undefined): void {
  const group = api.group('/api/admin', { tags: ['Admin'] });
  group.use(requireApiKey(apiKey));

  group.get(
    '/stats',
    { summary: 'Count the courses', responses: { 200: z.object({ courseCount: z.int() }) } },
    async () => {
      const { totalCount } = await courses.search({ sort: 'createdAt', page: 1, pageSize: 1 });
      // A shared cache knows that Authorization is private, but not that this header is.
      return ok({ courseCount: totalCount }, { 'Cache-Control': 'no-store' });
    },
  );

  documentApiKey(api, group.prefix, API_KEY_HEADER);
}
