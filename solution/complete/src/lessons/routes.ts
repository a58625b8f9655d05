import { z } from 'zod';
import { courseRoutes } from '../courses/links.ts';
import { requireCourse } from '../courses/require-course.ts';
import type { CourseGroup } from '../courses/routes.ts';
import type { CourseService } from '../courses/service.ts';
import { handleOutageOnCreate } from '../errors/outage.ts';
import { requestSlot } from '../http/request-slot.ts';
import { created, ok, problem, problemSchema, validationProblemSchema } from '../http/results.ts';
import { validateBody } from '../http/validate-body.ts';
import { type LessonRequest, lessonRequestSchema, lessonSchema } from './model.ts';
import type { LessonRepository } from './repository.ts';

const validLesson = requestSlot<LessonRequest>('validLesson', 'validateBody');

export function mapLessonRoutes(courseGroup: CourseGroup, service: CourseService, lessons: LessonRepository): void {
  const group = courseGroup.group(courseRoutes.lessons.path, { tags: ['Lessons'] });
  group.use(requireCourse(service));

  group.get(
    '/',
    { summary: "List a course's lessons", responses: { 200: z.array(lessonSchema), 404: problemSchema } },
    async (req) => ok(await lessons.list(req.params.id)),
  );

  group.get(
    '/:lessonId',
    { summary: 'Get one lesson', responses: { 200: lessonSchema, 404: problemSchema } },
    async (req) => {
      const lesson = await lessons.find(req.params.id, req.params.lessonId);
      return lesson ? ok(lesson) : problem(404, 'This course has no lesson with this id.');
    },
  );

  group.post(
    '/',
    {
      summary: 'Add a lesson to a course',
      body: lessonRequestSchema,
      filters: [validateBody(lessonRequestSchema, validLesson)],
      responses: { 201: lessonSchema, 400: validationProblemSchema, 404: problemSchema },
      onError: [handleOutageOnCreate],
    },
    async (req) => {
      const { id } = req.params;
      const lesson = await lessons.add(id, validLesson.get(req));
      if (!lesson) return problem(404, 'The course has just been deleted.');
      return created(`${courseGroup.prefix}/${id}/lessons/${lesson.id}`, lesson);
    },
  );
}
