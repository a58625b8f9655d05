import { randomUUID } from 'node:crypto';
import { type Page, pageOf } from '../http/paging.ts';
import { DuplicateTitleError } from './errors.ts';
import type { Status } from './life-cycle.ts';
import type { Course, CourseRequest } from './model.ts';
import type { CourseQuery } from './query.ts';
import { searchCourses } from './search.ts';
import { slugOf } from './slug.ts';
import { titleKey } from './title-key.ts';

/**
 * Where courses are kept. Every method is asynchronous, so that a database can stand behind it.
 * `add` and `replace` throw a `DuplicateTitleError` if another course has the title.
 */
export interface CourseRepository {
  /** All courses, oldest first. */
  list(): Promise<Course[]>;
  /** All courses, oldest first, `size` at a time. */
  batches(size: number): AsyncIterable<Course[]>;
  /** One page of the courses that match. */
  search(query: CourseQuery): Promise<Page<Course>>;
  /** `undefined` if no course has this id. */
  find(id: string): Promise<Course | undefined>;
  findBySlug(slug: string): Promise<Course | undefined>;
  /** Stores a new course, and gives it its id, slug and timestamps. */
  add(request: CourseRequest): Promise<Course>;
  /** The course as it is now, or `undefined` if no course has this id, and this version if one is given. */
  replace(id: string, request: CourseRequest, version?: number): Promise<Course | undefined>;
  /** Changes the status only if it is `from`, and the version this one if given. Otherwise it gives `undefined`. */
  setStatus(id: string, from: Status, to: Status, version?: number): Promise<Course | undefined>;
  /** Publishes each draft whose `publishAt` is `now` or earlier, in one step, and gives those courses. */
  publishDue(now: Date): Promise<Course[]>;
  /** Whether there was a course to remove, of this version if one is given. */
  remove(id: string, version?: number): Promise<boolean>;
}

/** Hands out copies, as a database would: changing one changes nothing here. */
export class InMemoryCourseRepository implements CourseRepository {
  private readonly courses = new Map<string, Course>();

  async list(): Promise<Course[]> {
    return structuredClone([...this.courses.values()]);
  }

  async *batches(size: number): AsyncIterable<Course[]> {
    const all = await this.list();
    while (all.length > 0) yield all.splice(0, size);
  }

  async search(query: CourseQuery): Promise<Page<Course>> {
    return structuredClone(pageOf(searchCourses([...this.courses.values()], query), query));
  }

  async find(id: string): Promise<Course | undefined> {
    return structuredClone(this.courses.get(id));
  }

  async findBySlug(slug: string): Promise<Course | undefined> {
    return structuredClone([...this.courses.values()].find((course) => course.slug === slug));
  }

  async add(request: CourseRequest): Promise<Course> {
    const now = new Date();
    const id = randomUUID();
    const wanted = slugOf(request.title);
    const slug = [...this.courses.values()].some((other) => other.slug === wanted)
      ? `${wanted}-${id.slice(0, 8)}`
      : wanted;
    return this.store({
      ...request,
      id,
      slug,
      status: 'draft',
      version: 1,
      createdAt: now,
      updatedAt: now,
      internalNotes: 'Not reviewed',
    });
  }

  async replace(
    id: string,
    { title, description, level, durationMinutes, publishAt }: CourseRequest,
    version?: number,
  ): Promise<Course | undefined> {
    const course = this.atVersion(id, version);
    return course && this.update(course, { title, description, level, durationMinutes, publishAt });
  }

  async setStatus(id: string, from: Status, to: Status, version?: number): Promise<Course | undefined> {
    const course = this.atVersion(id, version);
    return course?.status === from ? this.update(course, { status: to }) : undefined;
  }

  async publishDue(now: Date): Promise<Course[]> {
    return [...this.courses.values()]
      .filter(({ status, publishAt }) => status === 'draft' && publishAt && publishAt <= now)
      .map((course) => this.update(course, { status: 'published' }));
  }

  async remove(id: string, version?: number): Promise<boolean> {
    return this.atVersion(id, version) !== undefined && this.courses.delete(id);
  }

  private atVersion(id: string, version: number | undefined): Course | undefined {
    const course = this.courses.get(id);
    return version === undefined || course?.version === version ? course : undefined;
  }

  private update(course: Course, changes: Partial<Course>): Course {
    return this.store({ ...course, ...changes, version: course.version + 1, updatedAt: new Date() });
  }

  private store(course: Course): Course {
    const key = titleKey(course.title);
    for (const other of this.courses.values()) {
      if (other.id !== course.id && titleKey(other.title) === key) throw new DuplicateTitleError(course.title);
    }
    this.courses.set(course.id, course);
    return structuredClone(course);
  }
}
