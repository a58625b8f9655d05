import { between, hex, oneOf } from './random.ts';

export const levels = ['beginner', 'intermediate', 'advanced'] as const;

export interface CourseRequest {
  title: string;
  description: string;
  level: (typeof levels)[number];
  durationMinutes: number;
}

export interface StoredCourse extends CourseRequest {
  id: string;
  createdAt: Date | string;
  updatedAt: Date | string;
}

/** The seam between the checks and the learner's storage. */
export interface CourseRepository {
  list(): Promise<StoredCourse[]>;
  find(id: string): Promise<StoredCourse | undefined>;
  add(request: CourseRequest): Promise<StoredCourse>;
  replace(id: string, request: CourseRequest): Promise<StoredCourse | undefined>;
  remove(id: string): Promise<boolean>;
}

/** A valid course request. Its title is unique, since later steps refuse duplicates. */
export function aCourse<Changes extends object>(changes?: Changes): CourseRequest & Changes {
  const topic = oneOf(['Caching', 'Routing', 'Queues', 'Streams', 'Testing', 'Café APIs']);
  const request: CourseRequest = {
    title: `${oneOf(['Practical', 'Modern', 'Applied', 'Everyday'])} ${topic} ${hex(8)}`,
    description: `In ${between(2, 99_999)} steps.`,
    level: oneOf(levels),
    durationMinutes: between(10, 900),
  };
  return Object.assign(request, changes);
}

/** A valid request that differs from `course` in every field. */
export function aChangeTo(course: CourseRequest): CourseRequest {
  return aCourse({
    description: `${course.description} Revised.`,
    level: course.level === 'advanced' ? ('beginner' as const) : ('advanced' as const),
    durationMinutes: course.durationMinutes + between(1, 60),
  });
}

/** A well-formed id that no course has. */
export function anId(): string {
  return `${hex(8)}-${hex(4)}-4${hex(3)}-a${hex(3)}-${hex(12)}`;
}

export function aText(length: number): string {
  return hex(Math.min(length, 8)).padEnd(length, 'x');
}

export function without(request: object, field: string): object {
  return Object.fromEntries(Object.entries(request).filter(([name]) => name !== field));
}

/** The fields that a client decides. */
export function requestFields({ title, description, level, durationMinutes }: CourseRequest): CourseRequest {
  return { title, description, level, durationMinutes };
}

/** Adds courses one after another, so that the oldest is the first. */
export async function addMany(courses: CourseRepository, count: number, changes: object = {}): Promise<StoredCourse[]> {
  const added: StoredCourse[] = [];
  while (added.length < count) added.push(await courses.add(aCourse(changes)));
  return added;
}
