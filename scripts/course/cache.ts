import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeJson } from '../files/write.ts';
import type { Course, Step } from './course.ts';

/** The course, parsed once for each build of the CLI. A build is made anew whenever a course file changes. */
export async function loadCourse(root: string, buildFolder: string): Promise<Course> {
  const file = join(buildFolder, 'steps.json');
  if (existsSync(file)) {
    const steps: Step[] = JSON.parse(readFileSync(file, 'utf8'));
    return { root, steps, tasks: steps.flatMap((step) => step.tasks) };
  }
  const course = (await import('./read.ts')).readCourse(root);
  writeJson(file, course.steps);
  return course;
}
