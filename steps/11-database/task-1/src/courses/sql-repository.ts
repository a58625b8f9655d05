import type { Database } from '../database/schema.ts';
import type { Course, CourseRequest } from './model.ts';
import type { CourseRepository } from './repository.ts';
import { toCourse } from './rows.ts';

export class SqlCourseRepository implements CourseRepository {
  constructor(private readonly db: Database) {}

  async list(): Promise<Course[]> {
    const rows = await this.db.selectFrom('courses').selectAll().orderBy('position').execute();
    return rows.map(toCourse);
  }

  async find(id: string): Promise<Course | undefined> {
    const row = await this.db.selectFrom('courses').selectAll().where('id', '=', id).executeTakeFirst();
    return row && toCourse(row);
  }

  async add(request: CourseRequest): Promise<Course> {
    throw new Error('TODO 11.1: write SqlCourseRepository.add');
  }

  async replace(id: string, request: CourseRequest): Promise<Course | undefined> {
    throw new Error('TODO 11.1: write SqlCourseRepository.replace');
  }

  async setStatus(id: string, from: Course['status'], to: Course['status']): Promise<Course | undefined> {
    throw new Error('TODO 11.1: write SqlCourseRepository.setStatus');
  }

  async publishDue(now: Date): Promise<Course[]> {
    throw new Error('TODO 11.1: write SqlCourseRepository.publishDue');
  }

  async remove(id: string): Promise<boolean> {
    throw new Error('TODO 11.1: write SqlCourseRepository.remove');
  }
}
