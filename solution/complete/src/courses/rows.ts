import type { Selectable } from 'kysely';
import type { CoursesTable } from '../database/schema.ts';
import { keysOf } from './keys.ts';
import type { Course, CourseRequest } from './model.ts';

export function toCourse(row: Selectable<CoursesTable>): Course {
  return {
    id: row.id,
    slug: row.slug,
    title: row.title,
    description: row.description,
    level: row.level,
    durationMinutes: row.duration_minutes,
    status: row.status,
    version: row.version,
    publishAt: row.publish_at === null ? null : new Date(row.publish_at),
    createdAt: new Date(row.created_at),
    updatedAt: new Date(row.updated_at),
    internalNotes: row.internal_notes,
  };
}

/** The columns that a client decides. */
export function toColumns(request: CourseRequest) {
  return {
    title: request.title,
    description: request.description,
    level: request.level,
    duration_minutes: request.durationMinutes,
    publish_at: request.publishAt?.toISOString() ?? null,
    ...keysOf(request),
  };
}
