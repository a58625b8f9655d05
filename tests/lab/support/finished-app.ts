// solution/complete inside the test's own process, which starts far sooner than the real one.
import { once } from 'node:events';
import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { createApp } from '../../../solution/complete/src/app.ts';
import { SqlCourseRepository } from '../../../solution/complete/src/courses/sql-repository.ts';
import { openDatabase } from '../../../solution/complete/src/database/open.ts';
import { SqlLessonRepository } from '../../../solution/complete/src/lessons/sql-repository.ts';
import { SqlSyllabusRepository } from '../../../solution/complete/src/syllabus/sql-repository.ts';
import { jwt } from '../../support/tokens.ts';
import { aCourse, clientOf } from './finished.ts';

export const PDF = { 'content-type': 'application/pdf' };

/** Puts an app or a server on a free port. */
export async function originOf(listener) {
  const server = listener.listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

export async function serveFinished(options = {}, url = ':memory:') {
  const db = await openDatabase(url);
  onTestFinished(() => db.destroy());
  const log = [];
  const logger = pino({}, { write: (line) => log.push(JSON.parse(line)) });
  const stores = {
    courses: new SqlCourseRepository(db),
    lessons: new SqlLessonRepository(db),
    syllabi: new SqlSyllabusRepository(db),
  };
  const origin = await originOf(createApp({ ...stores, jwt, logger, docs: true, ...options }));
  const send = clientOf(origin);
  /** The path of a new course. */
  const newCourse = async (prefix = '/api/courses') => (await send('POST', prefix, aCourse())).headers.location;
  return { origin, send, newCourse, log, db };
}
