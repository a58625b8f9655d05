import express, { type Express } from 'express';
import type { Logger } from 'pino';
import { mapCatalog } from './catalog.ts';
import type { CourseRepository } from './courses/repository.ts';
import { createLogger } from './diagnostics/logger.ts';
import { logRequests } from './diagnostics/request-log.ts';
import { openScope } from './diagnostics/scope.ts';
import type { Environment } from './environment.ts';
import { handleOutage } from './errors/outage.ts';
import { handleRequestErrors } from './errors/request.ts';
import { notFound, rejectWrongMethod } from './errors/routing.ts';
import { handleUnexpected } from './errors/unexpected.ts';
import { probesRouter } from './hosting/probes.ts';
import { createApi } from './http/api.ts';
import { docsRouter } from './http/docs.ts';
import { jsonBody } from './http/json-body.ts';
import { documentProblems } from './http/operations.ts';
import { InMemoryLessonRepository, type LessonRepository } from './lessons/repository.ts';

export interface AppOptions {
  courses: CourseRepository;
  environment?: Environment;
  logger?: Logger;
  lessons?: LessonRepository;
  /** Whether to serve Swagger UI and the OpenAPI document. */
  docs?: boolean;
  isReady?: () => Promise<boolean>;
}

/** Builds the service without starting it, so that a test can have one of its own. */
export function createApp({
  courses,
  environment = 'production',
  logger = createLogger('silent'),
  lessons = new InMemoryLessonRepository(),
  docs = environment === 'development',
  isReady = async () => true,
}: AppOptions): Express {
  const app = express();
  const api = createApi(app, { title: 'Course Catalog', version: '1.0.0' });

  app.use(openScope);
  app.use(logRequests(logger));
  app.use(probesRouter(isReady));
  if (docs) app.use(docsRouter(api));

  app.use(rejectWrongMethod(api));
  app.use(jsonBody);
  mapCatalog(api, { courses, lessons });
  documentProblems(api);

  app.use(notFound);
  app.use(handleRequestErrors);
  app.use(handleOutage);
  app.use(handleUnexpected(environment));

  return app;
}
