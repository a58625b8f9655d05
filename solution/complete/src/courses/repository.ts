import { randomUUID } from 'node:crypto';
import { DuplicateTitleError } from './errors.ts';
import type { Status } from './life-cycle.ts';
import type { Course, CourseRequest } from './model.ts';
import { slugOf } from './slug.ts';
import { titleKey } from './title-key.ts';

/**
 * Where courses are kept. Every method is asynchronous, so that a database can stand behind it.
 * `add` and `replace` throw a `DuplicateTitleError` if another course has the title.
 */
export interface CourseRepository {
  /** All courses, oldest first. */
  list(): Promise<Course[]>;
  /** `undefined` if no course has this id. */
  find(id: string): Promise<Course | undefined>;
  /** Stores a new course, and gives it its id, slug and timestamps. */
  add(request: CourseRequest): Promise<Course>;
  /** The course as it is now, or `undefined` if no course has this id. */
  replace(id: string, request: CourseRequest): Promise<Course | undefined>;
  /** Changes the status only if it is `from`, in one step. Otherwise it gives `undefined`. */
  setStatus(id: string, from: Status, to: Status): Promise<Course | undefined>;
  /** Publishes each draft whose `publishAt` is `now` or earlier, in one step, and gives those courses. */
  publishDue(now: Date): Promise<Course[]>;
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
      createdAt: now,
      updatedAt: now,
      internalNotes: 'Not reviewed',
    });
  }

  async replace(
    id: string,
    { title, description, level, durationMinutes, publishAt }: CourseRequest,
  ): Promise<Course | undefined> {
    const course = this.courses.get(id);
    return (
      course && this.store({ ...course, title, description, level, durationMinutes, publishAt, updatedAt: new Date() })
    );
  }

  async setStatus(id: string, from: Status, to: Status): Promise<Course | undefined> {
    const course = this.courses.get(id);
    return course?.status === from ? this.store({ ...course, status: to, updatedAt: new Date() }) : undefined;
  }

  async publishDue(now: Date): Promise<Course[]> {
    return [...this.courses.values()]
      .filter(({ status, publishAt }) => status === 'draft' && publishAt && publishAt <= now)
      .map((course) => this.store({ ...course, status: 'published', updatedAt: new Date() }));
  }

  async remove(id: string): Promise<boolean> {
    return this.courses.delete(id);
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
