// Rule 6: the course's files are complete, agree with each other, and include nothing else.
import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { type Course, pathsOf, starterFolder, stepOf, type Task } from '../course/course.ts';
import type { Series } from '../course/series.ts';
import { suppliedFiles } from '../course/supplied.ts';
import { withSlashes } from '../files/paths.ts';
import { changedPaths, readTree, walk } from '../files/tree.ts';

export function taskProblems(course: Course, series: Series, task: Task): string[] {
  const paths = pathsOf(task);
  const touched = changedPaths(series.before(task), series.after(task));
  const previous = series.after(course.tasks[course.tasks.indexOf(task) - 1]);
  const unnamed = touched.filter((path) => !series.before(task).has(path) && !task.instructions.includes(path));
  const overwritten = [...suppliedFiles(course, task).keys()].filter((path) => previous.has(path));

  return [
    !task.instructions.includes('## Your task') && `${paths.instructions} has no "## Your task" section.`,
    (task.hints.length !== 3 || task.hints.includes('')) &&
      `${paths.instructions} must have three hints, and has ${task.hints.filter(Boolean).length}.`,
    task.files.toSorted().join() !== touched.join() &&
      `${paths.instructions} lists the files [${task.files.join(', ')}], but its diff touches [${touched.join(', ')}].`,
    unnamed.length > 0 && `${paths.instructions} does not say what goes into the new file ${unnamed.join(', or ')}.`,
    !stepOf(course, task).text.includes(`(task-${task.number}.md)`) &&
      `${task.folder}/README.md does not link to task-${task.number}.md.`,
    overwritten.length > 0 && `${paths.supplied} supplies files that exist already: ${overwritten.join(', ')}.`,
    ...[paths.check, paths.diff, paths.mistakes].map(
      (path) => !existsSync(join(course.root, path)) && `${path} is missing.`,
    ),
  ].filter((problem) => problem !== false);
}

function strayFiles(course: Course, series: Series): string[] {
  const known = [
    ...course.tasks.flatMap((task) => Object.values(pathsOf(task))),
    ...course.steps.map(({ folder }) => `${folder}/README.md`),
    ...series.snapshots().keys(),
    withSlashes(relative(course.root, starterFolder(course))),
    'solution/after',
    'solution/README.md',
  ];
  return ['steps', 'solution', 'tests']
    .flatMap((folder) => [...walk(join(course.root, folder))].map(([path]) => `${folder}/${path}`))
    .filter((path) => !path.startsWith('tests/') || path.startsWith('tests/step-'))
    .filter((path) => !known.some((own) => path === own || path.startsWith(`${own}/`)));
}

export function courseProblems(course: Course, series: Series): string[] {
  const stale = [...series.snapshots()].flatMap(([folder, tree]) => {
    const differing = changedPaths(readTree(join(course.root, folder)), tree);
    return differing.length > 0
      ? [
          `${folder} is stale: it differs from the series in ${differing.join(', ')}. Run "author open", then "author save".`,
        ]
      : [];
  });
  return [...stale, ...strayFiles(course, series).map((path) => `${path} is stray: it belongs to no task.`)];
}
