import { onTestFinished, vi } from 'vitest';
import type { Course, CourseRequest } from '../../../solution/complete/src/courses/model.ts';
import type { CourseRepository } from '../../../solution/complete/src/courses/repository.ts';
import { aRequest } from '../../../solution/complete/tests/contract/rules.ts';
import { CheckFailure } from '../failure.ts';

export const STATUSES = ['draft', 'published', 'archived'] as const;

/** Stops `Date` at this moment until the check ends. Timers go on running. */
export function setTime(moment: string): Date {
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(moment);
  return new Date(moment);
}

export async function aCourseThatIs(
  status: Course['status'],
  courses: CourseRepository,
  changes?: Partial<CourseRequest>,
): Promise<Course> {
  const { id } = await courses.add(aRequest(changes));
  if (status !== 'draft') await courses.setStatus(id, 'draft', 'published');
  if (status === 'archived') await courses.setStatus(id, 'published', 'archived');

  const course = await courses.find(id);
  if (course?.status === status) return course;
  throw new CheckFailure(
    `\`setStatus(id, from, to)\` must store \`to\`. This course should be ${status}, and is ${course?.status}.`,
  );
}
