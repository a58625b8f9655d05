import { randomUUID } from 'node:crypto';
import type { CourseRequest } from '../../src/courses/model.ts';
import type { CourseRepository } from '../../src/courses/repository.ts';

/** What every store must do. Each rule is given an empty repository. */
export type Rules = Record<string, (courses: CourseRepository) => Promise<void>>;

export function aRequest(changes: Partial<CourseRequest> = {}): CourseRequest {
  return {
    title: `Course ${randomUUID()}`,
    description: '',
    level: 'beginner',
    durationMinutes: 30,
    publishAt: null,
    ...changes,
  };
}

/** The name of the class of the error that a call fails with. */
export function refusalOf(call: Promise<unknown>): Promise<string> {
  return call.then(
    () => 'no error',
    (error) => error.constructor.name,
  );
}
