import { toProblem } from '../errors/failures.ts';
import type { Api } from '../http/api.ts';
import { linkTo } from '../http/links.ts';
import { problemSchema, redirect } from '../http/results.ts';
import { courseRoutes } from './links.ts';
import type { CourseService } from './service.ts';

/** `prefix` is that of the group to which they lead. */
export function mapShortLinks(api: Api, service: CourseService, prefix: string): void {
  api
    .group('/courses', { tags: ['Courses'] })
    .get(
      '/:slug',
      { summary: 'Go to a course by its slug', responses: { 302: null, 404: problemSchema } },
      async (req) => {
        const outcome = await service.getBySlug(req.params.slug);
        return outcome.ok ? redirect(linkTo(prefix, courseRoutes.self, outcome.value).href) : toProblem(outcome);
      },
    );
}
