import { validateCourse } from './courses/filter.ts';
import type { CourseRepository } from './courses/repository.ts';
import { mapCourseRoutes } from './courses/routes.ts';
import { CourseService } from './courses/service.ts';
import type { Api } from './http/api.ts';
import type { LessonRepository } from './lessons/repository.ts';
import { mapLessonRoutes } from './lessons/routes.ts';

interface CatalogOptions {
  courses: CourseRepository;
  lessons: LessonRepository;
}

/** Puts the features together. Lessons know about courses, and courses know nothing about lessons. */
export function mapCatalog(api: Api, { courses, lessons }: CatalogOptions): void {
  const service = new CourseService(courses, [(id) => lessons.removeAll(id)]);

  const group = api.group('/api/courses', { tags: ['Courses'] });
  group.use(validateCourse);
  mapCourseRoutes(group, service);
  mapLessonRoutes(group, service, lessons);
}
