import { z } from 'zod';
import { linkSchema } from '../http/links.ts';
import { statuses } from './life-cycle.ts';
import { linksOf } from './links.ts';
import { type Course, levels } from './model.ts';

/** A course as clients see it. */
export const courseResponseSchema = z
  .object({
    id: z.uuid(),
    slug: z.string(),
    title: z.string(),
    description: z.string(),
    level: z.enum(levels),
    durationMinutes: z.int(),
    status: z.enum(statuses),
    publishAt: z.iso.datetime().nullable(),
    createdAt: z.iso.datetime(),
    updatedAt: z.iso.datetime(),
    _links: z.record(z.string(), linkSchema),
  })
  .meta({ id: 'Course' });

export type CourseResponse = z.infer<typeof courseResponseSchema>;

/** Names each public field, so that a field added to `Course` stays private until someone decides otherwise. */
export function toCourseResponse(course: Course, prefix: string): CourseResponse {
  return {
    id: course.id,
    slug: course.slug,
    title: course.title,
    description: course.description,
    level: course.level,
    durationMinutes: course.durationMinutes,
    status: course.status,
    publishAt: course.publishAt?.toISOString() ?? null,
    createdAt: course.createdAt.toISOString(),
    updatedAt: course.updatedAt.toISOString(),
    _links: linksOf(course, prefix),
  };
}
