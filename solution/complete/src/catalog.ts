import { validateCourse } from './courses/filter.ts';
import { mapListRoute } from './courses/list-routes.ts';
import type { CourseRepository } from './courses/repository.ts';
import { mapCourseRoutes } from './courses/routes.ts';
import { CourseService } from './courses/service.ts';
import { mapShortLinks } from './courses/short-links.ts';
import type { Clock } from './hosting/clock.ts';
import type { Api } from './http/api.ts';
import { jsonBody } from './http/json-body.ts';
import type { LessonRepository } from './lessons/repository.ts';
import { mapLessonRoutes } from './lessons/routes.ts';
import { authenticate } from './security/authenticate.ts';
import { authorize } from './security/authorize.ts';
import type { JwtSettings } from './security/jwt.ts';
import { documentBearer } from './security/openapi.ts';
import type { SyllabusRepository } from './syllabus/repository.ts';
import { mapSyllabusRoutes } from './syllabus/routes.ts';
import { type Retirement, retire } from './versions/retire.ts';
import { versions } from './versions/versions.ts';

interface CatalogOptions {
  courses: CourseRepository;
  lessons: LessonRepository;
  syllabi: SyllabusRepository;
  jwt: JwtSettings | undefined;
  retirement: Retirement;
  clock: Clock;
}

/** Puts the features together. The others know about courses, and courses know nothing about them. */
export function mapCatalog(api: Api, { courses, lessons, syllabi, jwt, retirement, clock }: CatalogOptions): void {
  const service = new CourseService(courses, [(id) => lessons.removeAll(id), (id) => syllabi.remove(id)]);

  for (const version of versions) {
    const group = api.group(version.prefix, { tags: ['Courses'] });
    if (version.name === '1') group.use(retire(retirement, versions[1].prefix, clock));
    group.use(authenticate(jwt), authorize);
    // Ahead of the JSON filters, which would refuse a file.
    mapSyllabusRoutes(group, service, syllabi);
    group.use(...jsonBody, validateCourse);
    mapListRoute(group, service, version);
    mapCourseRoutes(group, service);
    mapLessonRoutes(group, service, lessons);
    documentBearer(api, group.prefix);
  }

  mapShortLinks(api, service, versions[1].prefix);
}
