// Every route of the service, and a request for every status, as data. A rule that covers them all is tried on them all.
import { aCourse, type StoredCourse } from './data.ts';
import { hex } from './random.ts';
import { anonymous, asRole, forger } from './tokens.ts';

/** A header that is `undefined` is not sent. */
export type Headers = Record<string, string | undefined>;

/** What a `Catalog` holds from the start. The draft has the lesson. */
export interface Stock {
  draft: StoredCourse;
  published: StoredCourse;
  lessonId: string;
}

/** A request, and the status that it gets when an admin sends it. */
export interface Call {
  method: string;
  /** `:draft`, `:published`, `:missing` and `:lesson` stand for ids, and `:slug` for the draft's slug. */
  path: string;
  status: number;
  /** The path comes from the service, and is sent with no prefix or query of a `Way`. */
  isLiteral?: boolean;
  /** Text is sent as it is, and anything else as JSON. */
  body?: (stock: Stock) => unknown;
  headers?: Headers;
  /** The repository of courses fails during this request. */
  fault?: 'bug' | 'outage';
}

export const V1 = '/api/courses';
export const V2 = '/api/v2/courses';

/** A way for a request under /api/courses to choose its version. */
export interface Way {
  name: string;
  version: 1 | 2;
  prefix: string;
  query?: string;
  headers?: Headers;
}

export const ways = {
  plain: { name: 'version 1', version: 1, prefix: V1 },
  path: { name: 'version 2', version: 2, prefix: V2 },
  header1: { name: 'version 1 by header', version: 1, prefix: V1, headers: { 'api-version': '1' } },
  header2: { name: 'version 2 by header', version: 2, prefix: V1, headers: { 'api-version': '2' } },
  query1: { name: 'version 1 by query', version: 1, prefix: V1, query: 'api-version=1' },
  query2: { name: 'version 2 by query', version: 2, prefix: V1, query: 'api-version=2' },
} satisfies Record<string, Way>;

export const get = (path: string, status = 200): Call => ({ method: 'GET', path, status });
const aLesson = () => ({ title: `Lesson ${hex(8)}`, durationMinutes: 5 });
const post = (path: string, status: number, body?: Call['body']): Call => ({ method: 'POST', path, status, body });

export const routes = {
  list: get(V1),
  read: get(`${V1}/:draft`),
  lessons: get(`${V1}/:draft/lessons`),
  lesson: get(`${V1}/:draft/lessons/:lesson`),
  syllabus: get(`${V1}/:draft/syllabus`),
  create: post(V1, 201, () => aCourse()),
  replace: { method: 'PUT', path: `${V1}/:draft`, status: 204, body: () => aCourse() },
  patch: { method: 'PATCH', path: `${V1}/:draft`, status: 200, body: () => ({ description: hex(8) }) },
  addLesson: post(`${V1}/:draft/lessons`, 201, aLesson),
  upload: {
    method: 'PUT',
    path: `${V1}/:draft/syllabus`,
    status: 204,
    body: () => `%PDF-1.7 ${hex(8)}`,
    headers: { 'content-type': 'application/pdf' },
  },
  publish: post(`${V1}/:draft/publish`, 200),
  archive: post(`${V1}/:published/archive`, 200),
  remove: { method: 'DELETE', path: `${V1}/:draft`, status: 204 },
  devToken: { ...post('/dev/token', 200, () => ({ role: 'admin' })), headers: anonymous },
  stats: get('/api/admin/stats', 401),
} satisfies Record<string, Call>;

/** The courses' group as step 12 finds it. In this order, every write succeeds on one catalog. */
export const reads: Call[] = [routes.list, routes.read, routes.lessons, routes.lesson];
export const jsonWrites: Call[] = [routes.create, routes.replace, routes.patch, routes.addLesson];
export const writes: Call[] = [...jsonWrites, routes.publish, routes.archive, routes.remove];

/** The same group as step 14 finds it. */
export const allReads: Call[] = [...reads, routes.syllabus];
export const allWrites: Call[] = [routes.upload, ...writes];
export const allRoutes: Call[] = [...allReads, ...allWrites];

/** What lies outside that group. */
export const probes: Call[] = [get('/health'), get('/ready')];
export const docs: Call[] = [get('/docs'), get('/docs/swagger-ui.css'), get('/openapi.json')];
export const elsewhere: Call[] = [routes.devToken, routes.stats, get('/nowhere', 404)];
export const downloads: Call[] = [
  get('/courses/:slug', 302),
  get('/api/exports/courses.csv'),
  get('/api/exports/courses.zip'),
];

/** The same write with each kind of bad body, and what is wrong with it. */
export function withBadBodies(call: Call): (Call & { flaw: 'invalid' | 'malformed' | 'of another type' })[] {
  return [
    { ...call, flaw: 'invalid', status: 400, body: () => ({ ...aCourse(), title: '' }) },
    { ...call, flaw: 'malformed', status: 400, body: () => '{' },
    { ...call, flaw: 'of another type', status: 415, headers: { 'content-type': 'text/plain' } },
  ];
}

export const tooLarge = (call: Call): Call => ({ ...call, status: 413, body: () => `"${'x'.repeat(103_000)}"` });

/** The same request, for a course that does not exist. */
export function onMissingCourse(call: Call): Call {
  return { ...call, status: 404, path: call.path.replace(/:(draft|published)/, ':missing') };
}

/** One request for each way in which the courses' group can refuse. None of them changes anything. */
export const groupRefusals: Call[] = [
  { ...routes.create, status: 401, headers: anonymous },
  { ...routes.create, status: 401, headers: forger },
  { ...routes.create, status: 403, headers: asRole('reader') },
  ...withBadBodies(routes.create),
  tooLarge(routes.create),
  get(`${V1}?page=none`, 400),
  onMissingCourse(routes.read),
  onMissingCourse(routes.lessons),
  { ...routes.create, status: 409, body: ({ published }) => aCourse({ title: published.title }) },
  { ...routes.replace, status: 412, headers: { 'if-match': '"stale"' } },
  post(`${V1}/:published/publish`, 422),
  { ...routes.read, status: 500, fault: 'bug' },
  { ...routes.read, status: 503, fault: 'outage' },
];

export const wrongMethod: Call = { method: 'DELETE', path: V1, status: 405 };

/** One request for each status under /api/courses, whichever middleware gives it. Only a limiter adds another. */
export const everyStatus: Call[] = [
  routes.list,
  { ...routes.read, status: 304, headers: { 'if-none-match': '*' } },
  routes.create,
  routes.replace,
  ...groupRefusals,
  wrongMethod,
  get(`${V1}/%00`, 400),
  get(`${V1}/:draft/nowhere`, 404),
];
