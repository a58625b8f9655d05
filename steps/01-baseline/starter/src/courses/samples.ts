import type { CourseRequest } from './model.ts';

/** Something to look at in development. The checks never see these. */
export const sampleCourses: CourseRequest[] = [
  {
    title: 'HTTP from the wire up',
    description: 'Methods, statuses, headers.',
    level: 'beginner',
    durationMinutes: 90,
  },
  { title: 'Schemas with Zod', description: 'Parse once, at the edge.', level: 'intermediate', durationMinutes: 120 },
  { title: 'APIs that last', description: 'Change without breaking clients.', level: 'advanced', durationMinutes: 240 },
];
