import { onTestFinished } from 'vitest';
import { codeFrame } from '../../scripts/files/code-frame.ts';
import type { CourseRepository } from './data.ts';
import { CheckFailure, lines } from './failure.ts';
import { load } from './load.ts';
import { newRepository } from './service.ts';
import { settings } from './settings.ts';
import { explainBrokenRule } from './slips/store.ts';
import { isWrittenByLearner } from './trace/authorship.ts';
import { journal } from './trace/record.ts';
import { watched, watchSql } from './trace/repositories.ts';
import { placesIn } from './trace/sites.ts';

interface Database {
  destroy(): Promise<void>;
}

/** `openDatabase` wraps what a migration throws, so the learner's line is in the stack of a cause. */
function frameBehind(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  const place = error.name !== 'StartUpError' && placesIn(error.stack).find(isWrittenByLearner);
  return frameBehind(error.cause) ?? (place ? `\n${codeFrame(settings.workspace, place)}` : undefined);
}

/** The frames of Kysely and its driver alone fill a stack of the usual length. */
function keepLongStacks(): void {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = Math.max(stackTraceLimit, 40);
  onTestFinished(() => {
    Error.stackTraceLimit = stackTraceLimit;
  });
}

/** The learner's database, open and migrated until the check ends. `explain` is given the message of a failure to open it. */
export async function aDatabase(url = ':memory:', explain?: (message: string) => string | false): Promise<Database> {
  const openDatabase = await load<(url: string) => Promise<Database>>('src/database/open.ts', 'openDatabase');
  keepLongStacks();
  const db = await openDatabase(url).catch((error: Error) => {
    throw new CheckFailure(
      lines(`\`openDatabase\` failed. ${error.message}`, explain?.(error.message), frameBehind(error)),
    );
  });
  watchSql(db);
  onTestFinished(() => db.destroy());
  return db;
}

export async function sqlCourses(db?: Database): Promise<CourseRepository> {
  type Repository = new (db: Database) => CourseRepository;
  const SqlCourseRepository = await load<Repository>('src/courses/sql-repository.ts', 'SqlCourseRepository');
  return watched('courses', new SqlCourseRepository(db ?? (await aDatabase())));
}

type Rule = (courses: CourseRepository) => Promise<void>;

/** Runs one rule of the contract on a store, and says which store it was if the rule does not hold. */
export async function holdsIn(store: string, courses: CourseRepository, rule: Rule): Promise<void> {
  const earlier = new Set(journal.events);
  await rule(courses).catch((error) => {
    const calls = journal.events.filter((event) => 'sql' in event).filter((call) => !earlier.has(call));
    throw explainBrokenRule(error, store, calls);
  });
}

export async function holdsInMemoryAndSqlite(rule: Rule): Promise<void> {
  await holdsIn('memory', await newRepository(), rule);
  await holdsIn('SQLite', await sqlCourses(), rule);
}
