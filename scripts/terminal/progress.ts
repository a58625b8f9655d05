import { type Course, type Part, partsOf, type Task } from '../course/course.ts';
import { isDone, type Standing } from '../workspace/progress.ts';
import { bar, blocks, cut, widthOf, wrap } from './layout.ts';
import { checkCommand, type View } from './view.ts';

export type StandingOf = (task: Task) => Standing;

const MEANINGS: Partial<Record<Standing, string>> = {
  stale: 'passed before your latest change',
  broken: 'passed once, fails now',
  skipped: 'skipped',
};

export function markFor(standing: Standing, { paint }: View): string {
  const marks = {
    passed: paint.green('✓'),
    stale: paint.yellow('~'),
    broken: paint.red('!'),
    skipped: paint.dim('»'),
    failed: paint.red('✗'),
    todo: paint.dim('·'),
  };
  return marks[standing];
}

export function renderBar(part: Part, standingOf: StandingOf, view: View): string {
  const standings = part.tasks.map(standingOf);
  const done = standings.filter(isDone).length;
  const skips = standings.filter((standing) => standing === 'skipped').length;
  const skipped = skips > 0 ? `, ${skips} skipped` : '';
  const width = Math.max(8, Math.min(30, view.width - 44));
  return `${view.paint.bold(part.title.padEnd(14))} ${bar(view, done, part.tasks.length, width)}  ${done} of ${part.tasks.length} done${skipped}`;
}

export function renderLegend(course: Course, standingOf: StandingOf, view: View): string {
  return [...new Set(course.tasks.map(standingOf))]
    .flatMap((standing) =>
      MEANINGS[standing] ? [wrap(view.paint.dim(MEANINGS[standing]), view.width, `${markFor(standing, view)} `)] : [],
    )
    .join('\n');
}

/** A bar for each part of the course, and a line for each step. */
export function renderProgress(course: Course, standingOf: StandingOf, view: View): string {
  const marksOf = (tasks: Task[]) => tasks.map((task) => `${markFor(standingOf(task), view)} ${task.id}`).join('  ');
  const room = view.width - 7 - Math.max(...course.steps.map(({ tasks }) => widthOf(marksOf(tasks))));
  const titleWidth = Math.min(Math.max(...course.steps.map(({ title }) => title.length)), Math.max(12, room));
  const parts = partsOf(course).map((part) => {
    const steps = part.steps.map(({ number, title, tasks }) => {
      return `${String(number).padStart(3)}  ${cut(title, titleWidth).padEnd(titleWidth)}  ${marksOf(tasks)}`.trimEnd();
    });
    return [renderBar(part, standingOf, view), ...steps].join('\n');
  });
  return blocks(...parts, renderLegend(course, standingOf, view));
}

/** What to say when there is no current task. */
export function renderNothingLeft(course: Course, standingOf: StandingOf, view: View): string {
  const isProven = course.tasks.map(standingOf).every((standing) => standing === 'passed');
  return isProven
    ? 'Every task is done.'
    : `No task is left. To check them all on the code as it is now:\n  ${checkCommand(view, 'all')}`;
}
