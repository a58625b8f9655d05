import { isDeepStrictEqual } from 'node:util';
import type { Precondition } from '../http/etag.ts';
import type { Page } from '../http/paging.ts';
import { type Failure, failed, type Outcome, succeeded } from '../outcome.ts';
import { DuplicateTitleError } from './errors.ts';
import type { Move } from './life-cycle.ts';
import type { Course, CourseRequest } from './model.ts';
import type { CourseQuery } from './query.ts';
import { readThenWrite } from './read-then-write.ts';
import type { CourseRepository } from './repository.ts';

type Change<Refusal extends string> = Promise<Outcome<Course, 'not-found' | 'stale' | Refusal>>;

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

  update(id: string, changes: Partial<CourseRequest>, precondition?: Precondition): Change<'duplicate-title'> {
    const write = async (course: Course) => {
      const changed = { ...course, ...changes };
      if (isDeepStrictEqual(changed, course)) return succeeded(course);
      const saved = await this.courses.replace(id, changed, course.version);
      return saved && succeeded(saved);
    };
    return readThenWrite(() => this.get(id), precondition, write).catch(asDuplicate);
  }

  move(id: string, { from, to }: Move, precondition?: Precondition): Change<'illegal-move'> {
    const write = async ({ status, version }: Course) => {
      if (status !== from) return failed('illegal-move', `A course cannot go from ${status} to ${to}.`);
      const moved = await this.courses.setStatus(id, from, to, version);
      return moved && succeeded(moved);
    };
    return readThenWrite(() => this.get(id), precondition, write);
  }

  async remove(id: string, precondition?: Precondition): Promise<Outcome<void, 'not-found' | 'stale'>> {
    const write = async ({ version }: Course) => ((await this.courses.remove(id, version)) ? succeeded(id) : undefined);
    const outcome = await readThenWrite(() => this.get(id), precondition, write);
    if (!outcome.ok) return outcome;
    for (const cleanUp of this.afterRemoval) await cleanUp(id);
    return succeeded(undefined);
  }
}
