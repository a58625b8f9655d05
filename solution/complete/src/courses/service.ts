import { type Page, pageOf } from '../http/paging.ts';
import { type Failure, failed, type Outcome, succeeded } from '../outcome.ts';
import { DuplicateTitleError } from './errors.ts';
import type { Move } from './life-cycle.ts';
import type { Course, CourseRequest } from './model.ts';
import type { CourseQuery } from './query.ts';
import type { CourseRepository } from './repository.ts';
import { searchCourses } from './search.ts';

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

  async search(query: CourseQuery): Promise<Page<Course>> {
    return pageOf(searchCourses(await this.courses.list(), query), query);
  }

  async get(id: string): Promise<Outcome<Course, 'not-found'>> {
    const course = await this.courses.find(id);
    return course ? succeeded(course) : notFound();
  }

  create(request: CourseRequest): Promise<Outcome<Course, 'duplicate-title'>> {
    return this.courses.add(request).then(succeeded, asDuplicate);
  }

  async update(id: string, changes: Partial<CourseRequest>): Promise<Outcome<Course, 'not-found' | 'duplicate-title'>> {
    const found = await this.get(id);
    if (!found.ok) return found;
    try {
      const course = await this.courses.replace(id, { ...found.value, ...changes });
      return course ? succeeded(course) : notFound();
    } catch (error) {
      return asDuplicate(error);
    }
  }

  async move(id: string, { from, to }: Move): Promise<Outcome<Course, 'not-found' | 'illegal-move'>> {
    // Trying first, and looking afterwards, leaves no gap for another request to slip into.
    const moved = await this.courses.setStatus(id, from, to);
    if (moved) return succeeded(moved);

    const found = await this.get(id);
    return found.ok ? failed('illegal-move', `A course cannot go from ${found.value.status} to ${to}.`) : found;
  }

  async remove(id: string): Promise<Outcome<void, 'not-found'>> {
    if (!(await this.courses.remove(id))) return notFound();
    for (const cleanUp of this.afterRemoval) await cleanUp(id);
    return succeeded(undefined);
  }
}
