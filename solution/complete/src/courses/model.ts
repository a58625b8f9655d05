import type { Status } from './life-cycle.ts';

export const levels = ['beginner', 'intermediate', 'advanced'] as const;

export type Level = (typeof levels)[number];

/** What a client may decide about a course, once it has been validated and cleaned. */
export interface CourseRequest {
  title: string;
  description: string;
  level: Level;
  durationMinutes: number;
  /** When a draft is to go live by itself. */
  publishAt?: Date | null;
}

/** A course as it is stored. */
export interface Course extends CourseRequest {
  id: string;
  /** A readable name for URLs. It is unique, and stays when the title changes. */
  slug: string;
  status: Status;
  /** Goes up by 1 with every change. */
  version: number;
  createdAt: Date;
  updatedAt: Date;
  /** For staff. It must never reach a client. */
  internalNotes: string;
}
