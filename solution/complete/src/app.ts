import express, { type Express } from 'express';
import type { Logger } from 'pino';
import { mapAdminRoutes } from './admin/routes.ts';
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
import { mapExportRoutes } from './exports/routes.ts';
import { type Clock, systemClock } from './hosting/clock.ts';
import { mapProbes } from './hosting/probes.ts';
import { createApi } from './http/api.ts';
import { docsRouter } from './http/docs.ts';
import { documentProblems } from './http/operations.ts';
import { answerOptions } from './http/options.ts';
import { refuseNulInUrl } from './http/storable.ts';
import { InMemoryLessonRepository, type LessonRepository } from './lessons/repository.ts';
import { browserRules } from './security/browsers.ts';
import { mapDevToken } from './security/dev-token.ts';
import type { JwtSettings } from './security/jwt.ts';
import { warnOfUntrustedProxy } from './security/proxy-warning.ts';
import { limitRate, type RateLimit } from './security/rate-limit.ts';
import { InMemorySyllabusRepository, type SyllabusRepository } from './syllabus/repository.ts';
import { versionDocsRouter } from './versions/docs.ts';
import { isGone, type Retirement } from './versions/retire.ts';
import { selectVersion } from './versions/select.ts';

export interface AppOptions {
  courses: CourseRepository;
  environment?: Environment;
  logger?: Logger;
  lessons?: LessonRepository;
  /** Whether to serve Swagger UI and the OpenAPI document. */
  docs?: boolean;
  isReady?: () => Promise<boolean>;
  /** Without it, nobody can write. */
  jwt?: JwtSettings;
  /** Without it, nobody gets into /api/admin. */
  adminApiKey?: string;
  rateLimit?: RateLimit;
  /** The addresses whose X-Forwarded-For is believed. */
  trustedProxies?: string[];
  /** The origins whose pages may call the API. */
  corsOrigins?: string[];
  syllabi?: SyllabusRepository;
  /** When version 1 goes. */
  retirement?: Retirement;
  clock?: Clock;
}

/** Builds the service without starting it, so that a test can have one of its own. */
export function createApp({
  courses,
  environment = 'production',
  logger = createLogger('silent'),
  lessons = new InMemoryLessonRepository(),
  docs = environment === 'development',
  isReady = async () => true,
  jwt,
  adminApiKey,
  rateLimit,
  trustedProxies = [],
  corsOrigins = [],
  syllabi = new InMemorySyllabusRepository(),
  retirement = {},
  clock = systemClock,
}: AppOptions): Express {
  const app = express().set('trust proxy', trustedProxies);
  const api = createApi(app, { title: 'Course Catalog', version: '1.0.0' });

  app.use(openScope);
  app.use(logRequests(logger));
  app.use(browserRules(corsOrigins), answerOptions(api));
  mapProbes(app, isReady);
  app.use(selectVersion(({ name }) => name !== '1' || !isGone(retirement, clock)));
  if (rateLimit) app.use(warnOfUntrustedProxy(logger), limitRate(rateLimit));
  if (docs) app.use(docsRouter(api), versionDocsRouter(api));

  app.use(refuseNulInUrl);
  app.use(rejectWrongMethod(api));
  mapCatalog(api, { courses, lessons, syllabi, jwt, retirement, clock });
  mapExportRoutes(api, courses);
  mapAdminRoutes(api, courses, adminApiKey);
  if (jwt && environment === 'development') mapDevToken(api, jwt);
  documentProblems(api);

  app.use(notFound);
  app.use(handleRequestErrors);
  app.use(handleOutage);
  app.use(handleUnexpected(environment));

  return app;
}
