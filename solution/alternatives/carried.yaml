# The core lab in another style: a class of endpoints, problems written by hand, no slot. Each stage edits the one before.
stages:
  - task: "5.2"
    edits:
      - file: src/courses/filter.ts
        replace: |
          import type { NextFunction, Request, Response } from 'express';
          import { courseRequestSchema } from './validation.ts';

          export function checkBody(req: Request, res: Response, next: NextFunction) {
            const parsed = courseRequestSchema.safeParse(req.body || {});
            if (parsed.success) {
              req.body = parsed.data;
              return next();
            }
            const errors: Record<string, string[]> = {};
            for (const { path, message } of parsed.error.issues) errors[path.join('.') || 'course'] = [message];
            res.status(400).type('application/problem+json').json({ title: 'Invalid course', status: 400, errors });
          }
      - file: src/courses/routes.ts
        replace: |
          import type { Api } from '../http/api.ts';
          import * as answer from '../http/results.ts';
          import { checkBody } from './filter.ts';
          import type { CourseRepository } from './repository.ts';
          import { courseResponseSchema as course, toCourseResponse as shown } from './response.ts';
          import { courseRequestSchema as body } from './validation.ts';

          const bad = { 400: answer.validationProblemSchema };
          const missing = { 404: answer.problemSchema };
          const gone = answer.problem(404);

          export class CourseEndpoints {
            constructor(private readonly store: CourseRepository) {}

            register(api: Api) {
              const { store } = this;
              const routes = api.group('/api/courses', { tags: ['Courses'] });
              routes.use((req, res, next) => (/^(POST|PUT)$/.test(req.method) ? checkBody(req, res, next) : next()));

              routes.delete('/:id', { responses: { 204: null, ...missing } }, async ({ params }) =>
                (await store.remove(params.id)) ? answer.noContent() : gone,
              );
              routes.put('/:id', { body, responses: { 204: null, ...bad, ...missing } }, async (req) =>
                (await store.replace(req.params.id, req.body)) ? answer.noContent() : gone,
              );
              routes.post('/', { body, responses: { 201: course, ...bad } }, async (req) => {
                const added = await store.add(req.body);
                return answer.created(`${req.protocol}://${req.host}${req.baseUrl}/${added.id}`, shown(added));
              });
              routes.get('/:id', { responses: { 200: course, ...missing } }, ({ params }) =>
                store.find(params.id).then((found) => (found ? answer.ok(shown(found)) : gone)),
              );
              routes.get('/', { responses: { 200: course.array() } }, async () => answer.ok((await store.list()).map(shown)));
            }
          }
      - file: src/app.ts
        replace: |
          import express from 'express';
          import type { CourseRepository } from './courses/repository.ts';
          import { CourseEndpoints } from './courses/routes.ts';
          import { createApi } from './http/api.ts';
          import { docsRouter } from './http/docs.ts';

          export const createApp = (options: { courses: CourseRepository }) => {
            const app = express();
            const api = createApi(app, { title: 'My catalog', version: '0.1.0' });
            app.get('/health', (_req, res) => void res.send({ status: 'ok' }));
            app.use(express.json(), docsRouter(api));
            new CourseEndpoints(options.courses).register(api);
            return app;
          };
      - file: tests/lifecycle.test.ts
        find: created.headers.location ?? ''
        replace: new URL(String(created.headers.location)).pathname
  - task: "7.1"
    edits:
      - file: src/failures.ts
        replace: |
          import type { NextFunction, Request, Response } from 'express';

          export function fail(res: Response, status: number, extra: object = {}) {
            res.status(status).type('application/problem+json').json({ title: 'That failed', status, ...extra });
          }

          export const lastResort = (verbose: boolean) => (error: Error, _req: Request, res: Response, next: NextFunction) => {
            if (res.headersSent) return next(error);
            fail(res, 500, verbose ? { detail: error.message, stack: error.stack } : {});
          };
      - file: src/app.ts
        find: import express from 'express';
        replace: |-
          import express from 'express';
          import * as failures from './failures.ts';
      - file: src/app.ts
        find: CourseRepository })
        replace: "CourseRepository; environment?: string })"
      - file: src/app.ts
        find: "  return app;"
        replace: |2-
            app.use(failures.lastResort(options.environment === 'development'));
            return app;
  - task: "7.2"
    edits:
      - file: src/failures.ts
        find: export const lastResort
        replace: |-
          export function unreadable(error: Error & { status: number; expose?: true }, _req: Request, res: Response, next: NextFunction) {
            if (error.expose || error instanceof URIError) fail(res, error.status, { detail: error.message });
            else next(error);
          }

          export const lastResort
      - file: src/app.ts
        find: import { docsRouter }
        replace: |-
          import { allowedMethods } from './http/allowed-methods.ts';
          import { documentProblems } from './http/operations.ts';
          import { requireUtf8 } from './http/utf8.ts';
          import { docsRouter }
      - file: src/app.ts
        find: "  app.use(express.json(), docsRouter(api));"
        replace: |2-
            app.use((req, res, next) => {
              const methods = allowedMethods(api, req.path);
              const hasBody = Number(req.headers['content-length']) > 0 || req.headers['transfer-encoding'];
              if (methods.length && !methods.includes(req.method)) failures.fail(res.set('Allow', methods), 405);
              else if (hasBody && !req.is('json')) failures.fail(res, 415, { detail: 'Wrong content-type' });
              else next();
            });
            app.use(express.json({ verify: requireUtf8 }), docsRouter(api));
      - file: src/app.ts
        find: "  app.use(failures.lastResort"
        replace: |2-
            documentProblems(api);
            app.use((_req, res) => failures.fail(res, 404));
            app.use(failures.unreadable);
            app.use(failures.lastResort
  - task: "7.3"
    edits:
      - file: src/courses/errors.ts
        replace: |
          export class DuplicateTitleError extends Error {}
      - file: src/courses/repository.ts
        find: import type { Course,
        replace: |-
          import { DuplicateTitleError } from './errors.ts';
          import type { Course,
      - file: src/courses/repository.ts
        find: "    this.courses.set("
        replace: |2-
              const twin = [...this.courses.values()].find(({ title }) => title.toLowerCase() === course.title.toLowerCase());
              if (twin && twin.id !== course.id) throw new DuplicateTitleError();
              this.courses.set(
      - file: src/failures.ts
        find: from 'express';
        replace: |-
          from 'express';
          import { DuplicateTitleError } from './courses/errors.ts';
          import { StorageUnavailableError } from './errors/storage.ts';
      - file: src/failures.ts
        find: |2-
            else next(error);
          }
        replace: |2-
            else if (error instanceof DuplicateTitleError) fail(res, 409);
            else if (error instanceof StorageUnavailableError) fail(res.set('Retry-After', '30'), 503);
            else next(error);
          }

          export function doNotRetry(error: Error, _req: Request, res: Response, next: NextFunction) {
            if (error instanceof StorageUnavailableError) fail(res, 503);
            else next(error);
          }
      - file: src/courses/routes.ts
        find: import { checkBody }
        replace: |-
          import { doNotRetry } from '../failures.ts';
          import { checkBody }
      - file: src/courses/routes.ts
        find: "const bad = { 400: answer.validationProblemSchema };"
        replace: "const bad = { 400: answer.validationProblemSchema, 409: answer.problemSchema };"
      - file: src/courses/routes.ts
        find: "'/', { body,"
        replace: "'/', { onError: [doNotRetry], body,"
  - task: "7.4"
    edits:
      - file: src/diagnostics/scope.ts
        replace: |
          import { AsyncLocalStorage } from 'node:async_hooks';
          import { randomBytes } from 'node:crypto';
          import type { RequestHandler } from 'express';

          const ids = new AsyncLocalStorage<string>();
          export const currentTraceId = () => ids.getStore();

          export const trace: RequestHandler = (req, res, next) => {
            const header = req.get('traceparent') ?? '';
            const isValid = /^00-[0-9a-f]{32}-[0-9a-f]{16}-[0-9a-f]{2}$/.test(header) && !/-0{16,}-/.test(header);
            const traceId = isValid ? header.slice(3, 35) : randomBytes(16).toString('hex');

            // Some of my problems are written by hand, so the id is added on the way out.
            const json = res.json.bind(res);
            res.json = (body) => json(res.statusCode >= 400 ? { ...body, traceId } : body);
            ids.run(traceId, next);
          };
      - file: src/app.ts
        find: import { createApi }
        replace: |-
          import { trace } from './diagnostics/scope.ts';
          import { createApi }
      - file: src/app.ts
        find: const app = express();
        replace: const app = express().use(trace);
  - task: "7.5"
    edits:
      - file: src/app.ts
        find: import { trace }
        replace: |-
          import type { Logger } from 'pino';
          import { currentTraceId, trace }
      - file: src/app.ts
        find: "environment?: string"
        replace: "environment?: string; logger?: Logger"
      - file: src/app.ts
        find: "  app.get('/health'"
        replace: |2-
            app.use((req, res, next) => {
              const log = options.logger?.child({ method: req.method, path: req.path, traceId: currentTraceId() });
              const start = Date.now();
              res.on('close', () => {
                const { statusCode: status, locals } = res;
                const level = status >= 400 && status < 500 ? 'warn' : locals.err ? 'error' : 'info';
                const aborted = res.writableFinished ? undefined : true;
                log?.[level]({ status, durationMs: Date.now() - start, aborted, err: level === 'error' ? locals.err : undefined });
              });
              next();
            });
            app.get('/health'
      - file: src/failures.ts
        find: "  if (error.expose"
        replace: |2-
            res.locals.err = error;
            if (error.expose
      - file: src/failures.ts
        find: "  if (error instanceof StorageUnavailableError) fail(res, 503);"
        replace: |2-
            res.locals.err = error;
            if (error instanceof StorageUnavailableError) fail(res, 503);
