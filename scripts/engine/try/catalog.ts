// Gets ids and tokens from the learner's service, and takes away again what the requests have added to it.
import { randomBytes } from 'node:crypto';
import * as z from 'zod/mini';
import { type HttpRequest, type HttpResponse, NoAnswerError, sendRequest } from '../../http-file/send.ts';
import { hasCode, messageOf } from '../../system/errors.ts';

const PATIENCE_MS = 10_000;
const COURSES = '/api/courses';

// An id goes into a path and a token into a header, so neither may hold just anything.
const courseSchema = z.object({ id: z.string().check(z.regex(/^[\w-]+$/)), title: z.string() });
const tokenSchema = z.object({ accessToken: z.string().check(z.regex(/^[\w.~+/=-]+$/)) });

type Course = z.infer<typeof courseSchema>;

/** Something that the learner's service did not give. The message says what, in whole sentences. */
export class Unavailable extends Error {}

export function isWrite(method: string): boolean {
  return !['GET', 'HEAD', 'OPTIONS'].includes(method);
}

/** Says how long to wait, if the service's rate limit has refused the request. */
export function rateLimitAdvice({ status, headers }: HttpResponse): string | undefined {
  if (status !== 429) return undefined;
  const wait = /^\d+$/.test(headers['retry-after'] ?? '') ? `${headers['retry-after']} s` : 'a while';
  return `Your service's rate limit is used up. Wait ${wait}, or raise rateLimit.limit in your settings.`;
}

function told(request: string, response: HttpResponse, lacking: string): string {
  const rest = response.status < 300 ? `, but ${lacking}.` : '.';
  return `${request} answered ${response.status} ${response.statusText}${rest} ${rateLimitAdvice(response) ?? ''}`.trim();
}

function coursesIn(body: unknown): Course[] {
  return [body].flat().flatMap((each) => courseSchema.safeParse(each).data ?? []);
}

function withJson(method: string, url: string, body: object): HttpRequest {
  return { method, url, headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
}

/** The learner's service, for one run of a block. */
export class Catalog {
  /** Is in the title of every course that this run makes, and of no other. */
  readonly unique = randomBytes(4).toString('hex');
  private readonly tokens = new Map<string, string>();
  /** Titles by id. */
  private readonly made = new Map<string, string>();
  private hasWritten = false;
  private course: Promise<string> | undefined;

  constructor(private readonly origin: string) {}

  async send(request: HttpRequest): Promise<HttpResponse> {
    const response = await sendRequest({ ...request, url: this.origin + request.url }, PATIENCE_MS).catch((error) => {
      const name = `${request.method} ${request.url}`;
      if (error instanceof NoAnswerError)
        throw new Unavailable(`${name} got no answer within ${PATIENCE_MS / 1000} s.`);
      if (hasCode(error, 'ECONNREFUSED'))
        throw new Unavailable(`${name} got no answer, because your service has stopped.`);
      if (hasCode(error, 'ECONNRESET', 'EPIPE'))
        throw new Unavailable(`${name} got no answer, because your service broke the connection.`);
      throw new Unavailable(`${name} failed: ${messageOf(error)}.`);
    });
    this.hasWritten ||= isWrite(request.method) && response.status < 300;
    for (const { id, title } of coursesIn(response.body)) if (title.includes(this.unique)) this.made.set(id, title);
    return response;
  }

  /** Sends a request again with an admin's token, if the service asks for one and hands one out. */
  async sendAsAdmin(request: HttpRequest): Promise<{ request: HttpRequest; response: HttpResponse }> {
    const response = await this.send(request);
    if (response.status !== 401 || !isWrite(request.method)) return { request, response };
    const token = await this.token('admin').catch((error) => {
      throw error instanceof Unavailable
        ? new Unavailable(`Your service wants a token for ${request.method} ${request.url}. ${error.message}`)
        : error;
    });
    const signed = { ...request, headers: { ...request.headers, authorization: `Bearer ${token}` } };
    return { request: signed, response: await this.send(signed) };
  }

  async token(role: string): Promise<string> {
    const known = this.tokens.get(role);
    if (known) return known;
    const response = await this.send(withJson('POST', '/dev/token', { role }));
    const token = tokenSchema.safeParse(response.body).data?.accessToken;
    if (!token)
      throw new Unavailable(
        `The lab could not get a token: ${told('POST /dev/token', response, 'with no accessToken')}`,
      );
    this.tokens.set(role, token);
    return token;
  }

  /** A block that only reads gets a course that is there already. Any other gets one of its own, to change as it likes. */
  courseId(readsOnly: boolean): Promise<string> {
    this.course ??= readsOnly ? this.findCourse() : this.makePracticeCourse();
    return this.course;
  }

  /** Deletes the courses that this run has made. Gives the titles of those that are still there. */
  async tidyUp(): Promise<string[]> {
    const left = new Map<string, string>();
    try {
      if (this.hasWritten) await this.list(`?search=${this.unique}`);
      for (const id of [...this.made.keys()]) {
        const url = `${COURSES}/${id}`;
        const { response } = await this.sendAsAdmin({ method: 'DELETE', url, headers: {} });
        // A 404 can also come from a service that has no DELETE yet.
        const isGone = response.status < 300 || (await this.send({ method: 'GET', url, headers: {} })).status === 404;
        if (!isGone) left.set(id, this.made.get(id) ?? '');
        this.made.delete(id);
      }
    } catch (error) {
      if (!(error instanceof Unavailable)) throw error;
    }
    return [...new Map([...left, ...this.made]).values()];
  }

  private list(query: string): Promise<HttpResponse> {
    return this.send({ method: 'GET', url: COURSES + query, headers: {} });
  }

  private async findCourse(): Promise<string> {
    const list = await this.list('');
    const [course] = coursesIn(list.body);
    if (course) return course.id;
    if (Array.isArray(list.body) && list.body.length === 0) return this.makePracticeCourse();
    const cause = told(`GET ${COURSES}`, list, 'with no array that holds a course');
    throw new Unavailable(`The lab could not get the id of a course: ${cause}`);
  }

  private async makePracticeCourse(): Promise<string> {
    const title = `Practice ${this.unique}`;
    const course = { title, description: 'A course to try things on.', level: 'beginner', durationMinutes: 30 };
    const { response } = await this.sendAsAdmin(withJson('POST', COURSES, course));
    const idOfCourse = () => [...this.made].find(([, each]) => each === title)?.[0];
    // A POST need not answer with the course.
    if (response.status < 300 && !idOfCourse()) await this.list(`?search=${this.unique}`);
    const id = idOfCourse();
    if (id) return id;
    const cause = told(`POST ${COURSES}`, response, 'the new course is neither in that answer nor in the list');
    throw new Unavailable(`The lab could not create a course to try this on: ${cause}`);
  }
}
