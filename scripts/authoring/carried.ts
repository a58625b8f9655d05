// A core lab that was solved in another style, and is then taken through later tasks, as a learner's own code would be.
import type { Course, Task } from '../course/course.ts';
import type { Series } from '../course/series.ts';
import { suppliedFiles } from '../course/supplied.ts';
import type { Tree } from '../files/tree.ts';
import { LabError } from '../system/errors.ts';
import { applyEdits, CARRIED, carriedSchema, readAnswers } from './answers.ts';

/** That service after a task, if it gets that far. Only its first stage starts from the reference. */
export function carriedService(course: Course, series: Series, wanted: Task): Tree | undefined {
  const stages = readAnswers(course.root, CARRIED, carriedSchema)?.stages ?? [];
  const unknown = stages.find((stage) => !course.tasks.some(({ id }) => id === stage.task));
  if (unknown) throw new LabError(`${CARRIED} has a stage for task ${unknown.task}, and there is no such task.`);
  if (!stages.some((stage) => stage.task === wanted.id)) return undefined;

  let service: Tree | undefined;
  for (const task of course.tasks.slice(0, course.tasks.indexOf(wanted) + 1)) {
    service &&= new Map([...suppliedFiles(course, task), ...service]);
    const stage = stages.find((each) => each.task === task.id);
    if (stage) service = applyEdits(service ?? series.after(task), stage.edits, task.files[0] ?? '');
  }
  return service;
}
