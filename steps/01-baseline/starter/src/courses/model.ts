export const levels = ['beginner', 'intermediate', 'advanced'] as const;

export type Level = (typeof levels)[number];

/** What a client may decide about a course, once it has been validated and cleaned. */
export interface CourseRequest {
  title: string;
  description: string;
  level: Level;
  durationMinutes: number;
}

/** A course as it is stored. */
export interface Course extends CourseRequest {
  id: string;
  createdAt: Date;
  updatedAt: Date;
  /** For staff. It must never reach a client. */
  internalNotes: string;
}
