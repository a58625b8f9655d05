import { createApp } from './app.ts';
import { loadSettings, type Settings } from './config/load.ts';
import { runPublisher } from './courses/publisher.ts';
import { addSamples } from './courses/samples.ts';
import { SqlCourseRepository } from './courses/sql-repository.ts';
import { openDatabase } from './database/open.ts';
import { isReachable } from './database/reachable.ts';
import type { Database } from './database/schema.ts';
import { createLogger } from './diagnostics/logger.ts';
import { StartUpError } from './errors/start-up.ts';
import { systemClock } from './hosting/clock.ts';
import { listen } from './hosting/listen.ts';
import { serveUntil } from './hosting/shutdown.ts';
import { SqlLessonRepository } from './lessons/sql-repository.ts';
import { SqlSyllabusRepository } from './syllabus/sql-repository.ts';

async function run(settings: Settings, db: Database, stopping: AbortSignal): Promise<void> {
  const { environment } = settings;
  const logger = createLogger(settings.logging.level);
  const courses = new SqlCourseRepository(db);
  if (environment === 'development') await addSamples(courses);

  const app = createApp({
    courses,
    lessons: new SqlLessonRepository(db),
    syllabi: new SqlSyllabusRepository(db),
    environment,
    logger,
    docs: settings.docs.enabled,
    isReady: async () => !stopping.aborted && (await isReachable(db, logger)),
    jwt: settings.jwt,
    adminApiKey: settings.admin.apiKey,
    rateLimit: settings.rateLimit,
    trustedProxies: settings.proxy.trusted,
    corsOrigins: settings.cors.origins,
    retirement: settings.retirement,
  });
  const server = await listen(app, settings.server);
  logger.info({ environment }, `Course Catalog is listening on http://${settings.server.host}:${settings.server.port}`);
  stopping.addEventListener('abort', () => logger.info('Not ready any more, because Course Catalog is stopping'));

  const intervalMs = settings.publishing.intervalSeconds * 1000;
  await Promise.all([
    serveUntil(stopping, server, settings.shutdown),
    runPublisher({ courses, clock: systemClock, logger, intervalMs, signal: stopping }),
  ]);
  logger.info('Course Catalog has stopped');
}

const stop = new AbortController();
// With `once`, a second Ctrl+C ends the process at once.
for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, () => stop.abort());

try {
  const settings = loadSettings({ folder: 'config', env: process.env, args: process.argv.slice(2) });
  const db = await openDatabase(settings.database.url);
  await run(settings, db, stop.signal).finally(() => db.destroy());
} catch (error) {
  if (!(error instanceof StartUpError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
