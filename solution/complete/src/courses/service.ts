import type { Precondition } from '../http/etag.ts';
import type { Page } from '../http/paging.ts';
import { type Failure, failed, type Outcome, succeeded } from '../outcome.ts';
import { DuplicateTitleError } from './errors.ts';
import type { Move } from './life-cycle.ts';
import type { Course, CourseRequest } from './model.ts';
import type { CourseQuery } from './query.ts';
import type { CourseRepository } from './repository.ts';

const notFound = () => failed('not-found', 'No course has this id.');

/** A duplicate is a failure that callers expect. Any other error stays an error. */
function asDuplicate(error: unknown): Failure<'duplicate-title'> {
  if (error instanceof DuplicateTitleError) return failed('duplicate-title', error.message);
  throw error;
}

/** What can be done with courses. It knows nothing of requests or statuses. */
export class CourseService {
  constructor(
    private readonly courses: CourseRepository,
    /** Other features clean up here. */
    private readonly afterRemoval: ((id: string) => Promise<void>)[] = [],
  ) {}

  search(query: CourseQuery): Promise<Page<Course>> {
    return this.courses.search(query);
  }

  async get(id: string): Promise<Outcome<Course, 'not-found'>> {
    const course = await this.courses.find(id);
    return course ? succeeded(course) : notFound();
  }

  async getBySlug(slug: string): Promise<Outcome<Course, 'not-found'>> {
    const course = await this.courses.findBySlug(slug);
    return course ? succeeded(course) : failed('not-found', 'No course has this slug.');
  }

  create(request: CourseRequest): Promise<Outcome<Course, 'duplicate-title'>> {
    return this.courses.add(request).then(succeeded, asDuplicate);
  }

  update(
    id: string,
    changes: Partial<CourseRequest>,
    precondition?: Precondition,
  ): Promise<Outcome<Course, 'not-found' | 'stale' | 'duplicate-title'>> {
    const write = (course: Course) => this.courses.replace(id, { ...course, ...changes }, course.version);
    return this.readThenWrite(id, precondition, write).catch(asDuplicate);
  }

  async move(id: string, { from, to }: Move): Promise<Outcome<Course, 'not-found' | 'illegal-move'>> {
    // Trying first, and looking afterwards, leaves no gap for another request to slip into.
    const moved = await this.courses.setStatus(id, from, to);
    if (moved) return succeeded(moved);

    const found = await this.get(id);
    return found.ok ? failed('illegal-move', `A course cannot go from ${found.value.status} to ${to}.`) : found;
  }

  async remove(id: string, precondition?: Precondition): Promise<Outcome<void, 'not-found' | 'stale'>> {
    const outcome = await this.readThenWrite(id, precondition, (course) => this.courses.remove(id, course.version));
    if (!outcome.ok) return outcome;
    for (const cleanUp of this.afterRemoval) await cleanUp(id);
    return succeeded(undefined);
  }

  /** `write` gives nothing if another writer came first. That one has then succeeded, so the retries come to an end. */
  private async readThenWrite<Value>(
    id: string,
    precondition: Precondition | undefined,
    write: (course: Course) => Promise<Value | undefined>,
  ): Promise<Outcome<Value, 'not-found' | 'stale'>> {
    for (;;) {
      const found = await this.get(id);
      if (!found.ok) return found;
      if (precondition && !precondition(found.value.version))
        return failed('stale', 'The course has changed since you read it.');

      const written = await write(found.value);
      if (written) return succeeded(written);
    }
  }
}
