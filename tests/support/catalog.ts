// A service with something in every store, which the requests of grid.ts are sent to.
import { expect } from 'vitest';
import type { Client, Response } from './client.ts';
import { aCourse, anId, type CourseRepository, type StoredCourse } from './data.ts';
import { CheckFailure, evidence, lines } from './failure.ts';
import { aFault, intercepted } from './faults.ts';
import { type Call, type Headers, type Stock, V1, type Way, ways } from './grid.ts';
import { load, settingUp } from './load.ts';
import './matchers.ts';
import { hex } from './random.ts';
import { serve } from './service.ts';
import { type Middleware, middleware, whyNotRefused } from './slips/mounting.ts';

interface Courses extends CourseRepository {
  setStatus(id: string, from: string, to: string): Promise<StoredCourse | undefined>;
}

interface Lessons {
  list(courseId: string): Promise<{ id: string }[]>;
  add(courseId: string, request: object): Promise<{ id: string }>;
}

interface Syllabi {
  find(courseId: string): Promise<Buffer | undefined>;
  save(courseId: string, bytes: Buffer): Promise<boolean>;
}

interface Stores {
  courses: Courses;
  lessons: Lessons;
  syllabi?: Syllabi;
}

async function newStore<Store>(feature: string, name: string): Promise<Store> {
  const Repository = await load<new () => Store>(`src/${feature}/repository.ts`, name);
  return settingUp(() => new Repository());
}

/** A requirement, or a function that adds what the response shows. */
type Advice = string | ((response: Response) => string);

/** The middleware whose job it is to refuse with each status. */
const GATES: Record<number, Middleware | undefined> = {
  401: middleware.authenticate,
  403: middleware.authorize,
  410: middleware.retire,
  429: middleware.limiter,
};

function adviceOn(response: Response, status: number, advice: Advice): string | undefined {
  // An error that nobody expected tells more than the rule that the request was about.
  if (response.status === 500 && status < 500 && response.thrown) return undefined;
  const isForAdmin = status === 401 && response.exchange.request.path.startsWith('/api/admin');
  const gate = isForAdmin ? middleware.apiKey : GATES[status];
  return lines(typeof advice === 'string' ? advice : advice(response), gate && whyNotRefused(gate, response));
}

/** An error must be a problem, where it can have a body. `advice` is for any other status. */
export function expectAnswer(response: Response, status: number, advice: Advice, slips = {}): void {
  const reasons =
    response.status === status ? {} : { [response.status]: () => adviceOn(response, status, advice), ...slips };
  if (status >= 400 && response.exchange.request.method !== 'HEAD') expect(response).toBeProblem(status, reasons);
  else expect(response).toHaveStatus(status, reasons);
}

/** The names in a header such as Vary, in lower case. */
export function namesIn(header = ''): string[] {
  return header.toLowerCase().split(/\s*,\s*/);
}

export class Catalog {
  private readonly missing = anId();

  private constructor(
    readonly api: Client,
    readonly stores: Stores,
    readonly stock: Stock,
    private readonly way: Way,
    private readonly trouble: { error?: Error },
  ) {}

  /** `options` are for `createApp`. */
  static async open(options: object = {}, way: Way = ways.plain, syllabi?: Syllabi): Promise<Catalog> {
    const courses = await newStore<Courses>('courses', 'InMemoryCourseRepository');
    const lessons = await newStore<Lessons>('lessons', 'InMemoryLessonRepository');
    const draft = await courses.add(aCourse({ title: `Zebras <b>${hex(8)}`, level: 'beginner', durationMinutes: 20 }));
    const other = await courses.add(aCourse({ title: `Apples ${hex(8)}`, level: 'advanced', durationMinutes: 90 }));
    const published = (await courses.setStatus(other.id, 'draft', 'published')) ?? other;
    const lesson = await lessons.add(draft.id, { title: `Lesson ${hex(8)}`, durationMinutes: 10 });
    await syllabi?.save(draft.id, Buffer.from(`%PDF-1.4 ${hex(16)}`));

    const trouble: { error?: Error } = {};
    const fallible = intercepted(courses, () => trouble.error && Promise.reject(trouble.error));
    const api = await serve(fallible, { lessons, syllabi, ...options });
    return new Catalog(api, { courses, lessons, syllabi }, { draft, published, lessonId: lesson.id }, way, trouble);
  }

  /** For step 14: the draft has a syllabus too, and requests choose their version in this way. */
  static async reachedBy(way: Way, options: object = {}): Promise<Catalog> {
    return Catalog.open(options, way, await newStore<Syllabi>('syllabus', 'InMemorySyllabusRepository'));
  }

  /** The same service, reached in another way. */
  by(way: Way): Catalog {
    return new Catalog(this.api, this.stores, this.stock, way, this.trouble);
  }

  /** The call's own headers win, since its status depends on them. */
  async send(call: Call, headers: Headers = {}): Promise<Response> {
    const body = call.body?.(this.stock);
    const isSentAsItIs = body === undefined || typeof body === 'string' || Buffer.isBuffer(body);
    const type = body === undefined ? undefined : 'application/json';
    const all = { 'content-type': type, ...this.way.headers, ...headers, ...call.headers };

    const Outage = await load<new () => Error>('src/errors/storage.ts', 'StorageUnavailableError');
    this.trouble.error = call.fault && aFault(call.fault === 'outage' ? new Outage() : undefined);
    try {
      return await this.api.raw(call.method, this.addressOf(call), isSentAsItIs ? body : JSON.stringify(body), all);
    } finally {
      this.trouble.error = undefined;
    }
  }

  /** Sends a call, which must get its own status. */
  async expect(call: Call, advice: Advice, headers?: Headers): Promise<Response> {
    const response = await this.send(call, headers);
    expectAnswer(response, call.status, advice);
    return response;
  }

  /** Sends a call, which must get this status, and must leave every store as it was. */
  async expectRefusal(call: Call, status: number, advice: Advice, headers?: Headers, slips = {}): Promise<Response> {
    const before = await this.contents();
    const response = await this.send(call, headers);
    expectAnswer(response, status, advice, slips);
    if ((await this.contents()) === before) return response;
    evidence.exchange = response.exchange;
    throw new CheckFailure('The request was refused, and the catalog changed all the same.');
  }

  /** All that the stores hold, as text that can be compared. */
  async contents(): Promise<string> {
    const { courses, lessons, syllabi } = this.stores;
    const { id } = this.stock.draft;
    return JSON.stringify([await courses.list(), await lessons.list(id), await syllabi?.find(id)]);
  }

  private addressOf({ path, isLiteral }: Call): string {
    if (isLiteral) return path;
    const { draft, published, lessonId } = this.stock;
    const address = path
      .replace(':draft', draft.id)
      .replace(':published', published.id)
      .replace(':missing', this.missing)
      .replace(':lesson', lessonId)
      .replace(':slug', 'slug' in draft ? String(draft.slug) : '');
    const { prefix, query } = this.way;
    const chosen = address.startsWith(V1) ? prefix + address.slice(V1.length) : address;
    return query ? `${chosen}${chosen.includes('?') ? '&' : '?'}${query}` : chosen;
  }
}
