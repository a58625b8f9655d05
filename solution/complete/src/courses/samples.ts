import { DuplicateTitleError } from './errors.ts';
import type { CourseRequest } from './model.ts';
import type { CourseRepository } from './repository.ts';

/** Something to look at in development. The checks never see these. */
const sampleCourses: CourseRequest[] = [
  {
    title: 'HTTP from the wire up',
    description: 'Methods, statuses, headers.',
    level: 'beginner',
    durationMinutes: 90,
  },
  { title: 'Schemas with Zod', description: 'Parse once, at the edge.', level: 'intermediate', durationMinutes: 120 },
  { title: 'APIs that last', description: 'Change without breaking clients.', level: 'advanced', durationMinutes: 240 },
];

/** Only into an empty store, so that a restart does not bring back a sample that was deleted. */
export async function addSamples(courses: CourseRepository): Promise<void> {
  if ((await courses.list()).length > 0) return;
  try {
    for (const sample of sampleCourses) await courses.add(sample);
  } catch (error) {
    // Another instance has started at the same moment, and is adding them.
    if (!(error instanceof DuplicateTitleError)) throw error;
  }
}
