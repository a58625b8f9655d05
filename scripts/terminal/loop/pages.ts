// What the middle of the loop's screen can show.
import { type Course, partsOf, recapAfter, type Task } from '../../course/course.ts';
import { firstMessage } from '../../engine/result.ts';
import type { SessionState } from '../../engine/session.ts';
import type { TypeProblem } from '../../engine/typecheck.ts';
import { blocks, count, cut, indent, wrap } from '../layout.ts';
import { renderHint } from '../lesson.ts';
import { markFor, renderBar, renderLegend, type StandingOf } from '../progress.ts';
import { renderChecks, renderMessage, renderWayOn } from '../verdict.ts';
import { plain, type View } from '../view.ts';

const MOST_TYPE_PROBLEMS = 3;

function renderTypeProblems(problems: TypeProblem[], view: View): string {
  const rows = problems.slice(0, MOST_TYPE_PROBLEMS).map(({ file, line, column, message }) => {
    const steps = plain(message).split('\n');
    // The compiler starts with the largest types, and ends with the mismatch itself.
    const gist = (steps[0]?.length ?? 0) > 160 ? steps.at(-1) : steps[0];
    return `  ${view.paint.underline(`${plain(view.path(file))}:${line}:${column}`)}\n${wrap(cut(gist?.trim() ?? '', 240), view.width, '    ')}`;
  });
  return [view.paint.yellow.bold(count(problems.length, 'type error')), ...rows].join('\n');
}

export function verdictPage(
  course: Course,
  { task, verdict, typeProblems, regressions }: SessionState,
  view: View,
): string {
  if (!verdict) return 'Checking…';
  const { paint } = view;
  const { result, seed } = verdict;
  const [broken] = regressions;
  const cheer = recapAfter(course, task)
    ? 'That is the finish line: you have completed the core lab. Press n for the recap.'
    : 'Passed. Press d to compare with the solution, or n to go on.';

  return blocks(
    renderChecks(result, view),
    result.status !== 'passed' && renderWayOn(task, result, seed, view, 'press h for a hint'),
    broken &&
      `${paint.red.bold(`This broke ${broken.id}  ${broken.title}`)}\n${indent(renderMessage(firstMessage(broken), view, view.width - 4), '    ')}`,
    result.status === 'passed' && !broken && paint.green(wrap(cheer, view.width)),
    typeProblems?.[0] && renderTypeProblems(typeProblems, view),
  );
}

export function hintsPage(task: Task, shown: number, view: View): string {
  const hints = Array.from({ length: shown }, (_hint, index) => renderHint(task, index + 1, view));
  const next =
    shown < task.hints.length
      ? 'Press h for another.'
      : 'That was the last hint. Press d to compare with the solution.';
  return blocks(...hints, view.paint.dim(wrap(next, view.width)));
}

export const LIST_CURSOR = '❯';

export function listPage(course: Course, selected: Task, standingOf: StandingOf, view: View): string {
  const row = (task: Task) => {
    const text = `${task.id.padEnd(5)}${cut(task.title, view.width - 12)}`;
    const mark = markFor(standingOf(task), view);
    return task === selected ? `${LIST_CURSOR} ${mark} ${view.paint.inverse(text)}` : `  ${mark} ${text}`;
  };
  const parts = partsOf(course).map((part) => [renderBar(part, standingOf, view), ...part.tasks.map(row)].join('\n'));
  return blocks(...parts, renderLegend(course, standingOf, view));
}
