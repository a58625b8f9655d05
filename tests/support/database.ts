import { onTestFinished } from 'vitest';
import type { CourseRepository } from './data.ts';
import { CheckFailure } from './failure.ts';
import { load } from './load.ts';
import { newRepository } from './service.ts';
import { watched, watchSql } from './trace/repositories.ts';

interface Database {
  destroy(): Promise<void>;
}

/** The learner's database, open and migrated until the check ends. */
export async function aDatabase(url = ':memory:', advice = ''): Promise<Database> {
  const openDatabase = await load<(url: string) => Promise<Database>>('src/database/open.ts', 'openDatabase');
  const db = await openDatabase(url).catch((error: Error) => {
    throw new CheckFailure(`\`openDatabase\` failed. ${error.message}\n${advice}`.trim());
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
  await rule(courses).catch((error) => {
    if (error instanceof Error && error.name === 'AssertionError') error.message = `In ${store}: ${error.message}`;
    throw error;
  });
}

export async function holdsInMemoryAndSqlite(rule: Rule): Promise<void> {
  await holdsIn('memory', await newRepository(), rule);
  await holdsIn('SQLite', await sqlCourses(), rule);
}
