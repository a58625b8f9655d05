import { randomUUID } from 'node:crypto';
import type { Course, CourseRequest } from './model.ts';

/** Where courses are kept. Every method is asynchronous, so that a database can stand behind it. */
export interface CourseRepository {
  /** All courses, oldest first. */
  list(): Promise<Course[]>;
  /** `undefined` if no course has this id. */
  find(id: string): Promise<Course | undefined>;
  /** Stores a new course, and gives it its id and timestamps. */
  add(request: CourseRequest): Promise<Course>;
  /** The course as it is now, or `undefined` if no course has this id. */
  replace(id: string, request: CourseRequest): Promise<Course | undefined>;
  /** Whether there was a course to remove. */
  remove(id: string): Promise<boolean>;
}

/** Hands out copies, as a database would: changing one changes nothing here. */
export class InMemoryCourseRepository implements CourseRepository {
  private readonly courses = new Map<string, Course>();

  async list(): Promise<Course[]> {
    return structuredClone([...this.courses.values()]);
  }

  async find(id: string): Promise<Course | undefined> {
    return structuredClone(this.courses.get(id));
  }

  async add(request: CourseRequest): Promise<Course> {
    const now = new Date();
    return this.store({ ...request, id: randomUUID(), createdAt: now, updatedAt: now, internalNotes: 'Not reviewed' });
  }

  async replace(
    id: string,
    { title, description, level, durationMinutes }: CourseRequest,
  ): Promise<Course | undefined> {
    const course = this.courses.get(id);
    return course && this.store({ ...course, title, description, level, durationMinutes, updatedAt: new Date() });
  }

  async remove(id: string): Promise<boolean> {
    return this.courses.delete(id);
  }

  private store(course: Course): Course {
    this.courses.set(course.id, course);
    return structuredClone(course);
  }
}
