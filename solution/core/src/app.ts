import express, { type Express } from 'express';
import type { CourseRepository } from './courses/repository.ts';
import { mapCourseRoutes } from './courses/routes.ts';
import { createApi } from './http/api.ts';
import { docsRouter } from './http/docs.ts';

export interface AppOptions {
  courses: CourseRepository;
}

/** Builds the service without starting it, so that a test can have one of its own. */
export function createApp({ courses }: AppOptions): Express {
  const app = express();
  const api = createApi(app, { title: 'Course Catalog', version: '1.0.0' });

  app.use(express.json());
  app.use(docsRouter(api));

  app.get('/health', (_req, res) => {
    res.json({ status: 'ok' });
  });

  mapCourseRoutes(api, courses);

  return app;
}
