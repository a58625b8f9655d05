import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Course } from '../course/course.ts';
import { Series } from '../course/series.ts';
import { absentDiffs, refuseIfAbsent } from '../course/solutions.ts';
import { git } from './git.ts';

/**
 * The series, in which a new task that has no diff yet changes nothing. A diff that git knows is not new but lost, and
 * saving without it would erase that solution.
 */
export function authorsSeries(course: Course): Series {
  const { root, tasks } = course;
  const absent = absentDiffs(course);
  if (absent.length === tasks.length) refuseIfAbsent(root, absent);
  if (absent.length > 0 && existsSync(join(root, '.git'))) {
    const deleted = git(root, 'ls-files', '--deleted', '--', ...absent);
    refuseIfAbsent(root, deleted.split('\n').filter(Boolean));
  }
  return new Series(course, absent);
}

/** The second solution: every task solved again, from its text alone, on the same starter and supplied files. */
export function secondSeries(course: Course): Series {
  return new Series(course, absentDiffs(course, course.tasks.at(-1), 'second'), 'second');
}
