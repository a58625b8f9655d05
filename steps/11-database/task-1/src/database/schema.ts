import type { Generated, Kysely } from 'kysely';
import type { Course } from '../courses/model.ts';

/** Times are ISO 8601 text in UTC, which every database stores and compares alike. */
export interface CoursesTable {
  /** Counts up. It gives the order of creation, which a time cannot: two courses can share a millisecond. */
  position: Generated<number>;
  id: string;
  slug: string;
  title: string;
  description: string;
  level: Course['level'];
  duration_minutes: number;
  status: Course['status'];
  publish_at: string | null;
  created_at: string;
  updated_at: string;
  internal_notes: string;
  /** Starts at 1. */
  version: Generated<number>;
}

export interface LessonsTable {
  position: Generated<number>;
  id: string;
  course_id: string;
  title: string;
  duration_minutes: number;
}

/** The tables as the migrations leave them. The compiler checks every query against this. */
export type Database = Kysely<{ courses: CoursesTable; lessons: LessonsTable }>;
