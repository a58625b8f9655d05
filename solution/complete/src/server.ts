import { createApp } from './app.ts';
import { loadSettings, type Settings } from './config/load.ts';
import { runPublisher } from './courses/publisher.ts';
import { InMemoryCourseRepository } from './courses/repository.ts';
import { sampleCourses } from './courses/samples.ts';
import { createLogger } from './diagnostics/logger.ts';
import { StartUpError } from './errors/start-up.ts';
import { systemClock } from './hosting/clock.ts';
import { listen } from './hosting/listen.ts';
import { serveUntil } from './hosting/shutdown.ts';

async function run(settings: Settings, stopping: AbortSignal): Promise<void> {
  const { environment } = settings;
  const logger = createLogger(settings.logging.level);
  const courses = new InMemoryCourseRepository();

  if (environment === 'development') {
    for (const sample of sampleCourses) await courses.add(sample);
  }

  const app = createApp({
    courses,
    environment,
    logger,
    docs: settings.docs.enabled,
    isReady: async () => !stopping.aborted,
  });
  const server = await listen(app, settings.server);
  logger.info({ environment }, `Course Catalog is listening on http://${settings.server.host}:${settings.server.port}`);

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
  await run(loadSettings({ folder: 'config', env: process.env, args: process.argv.slice(2) }), stop.signal);
} catch (error) {
  if (!(error instanceof StartUpError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
