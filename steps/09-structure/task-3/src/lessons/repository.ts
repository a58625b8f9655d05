import { randomUUID } from 'node:crypto';
import type { Lesson, LessonRequest } from './model.ts';

export interface LessonRepository {
  /** The lessons of one course, oldest first. */
  list(courseId: string): Promise<Lesson[]>;
  /** `undefined` if this course has no such lesson. */
  find(courseId: string, id: string): Promise<Lesson | undefined>;
  /** `undefined` if the store finds that the course has just been deleted, as a database can. */
  add(courseId: string, request: LessonRequest): Promise<Lesson | undefined>;
  removeAll(courseId: string): Promise<void>;
}

export class InMemoryLessonRepository implements LessonRepository {
  private readonly byCourse = new Map<string, Lesson[]>();

  async list(courseId: string): Promise<Lesson[]> {
    return structuredClone(this.byCourse.get(courseId) ?? []);
  }

  async find(courseId: string, id: string): Promise<Lesson | undefined> {
    return (await this.list(courseId)).find((lesson) => lesson.id === id);
  }

  async add(courseId: string, { title, durationMinutes }: LessonRequest): Promise<Lesson | undefined> {
    const lesson = { id: randomUUID(), title, durationMinutes };
    this.byCourse.set(courseId, [...(this.byCourse.get(courseId) ?? []), lesson]);
    return { ...lesson };
  }

  async removeAll(courseId: string): Promise<void> {
    this.byCourse.delete(courseId);
  }
}
