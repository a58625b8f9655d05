// What the middle of the loop's screen can show.
import { type Course, partsOf, recapAfter, type Task } from '../../course/course.ts';
import { failuresOf, firstMessage, type TaskResult } from '../../engine/result.ts';
import type { SessionState } from '../../engine/session.ts';
import { besideVerdict } from '../../engine/type-errors/relevance.ts';
import { isDone } from '../../workspace/progress.ts';
import { renderExplanation } from '../explanation.ts';
import { blocks, cut, indent, wrap } from '../layout.ts';
import { renderHint } from '../lesson.ts';
import { markFor, renderBar, renderLegend, type StandingOf } from '../progress.ts';
import { renderTypeErrors } from '../type-errors.ts';
import { renderChecks, renderMessage, renderWayOn } from '../verdict.ts';
import { plain, type View } from '../view.ts';

function renderRegression(broken: TaskResult, view: View): string {
  const heading = wrap(view.paint.red.bold(`This broke ${broken.id}  ${broken.title}`), view.width);
  const message = indent(renderMessage(firstMessage(broken), view, view.width - 4), '    ');
  return `${heading}\n${message}\n${view.paint.dim('    Press l to open that task.')}`;
}

function renderCheer(course: Course, { task, types }: SessionState, standingOf: StandingOf, view: View): string {
  const { paint, width } = view;
  if (types?.errors.length)
    return paint.yellow(wrap('The checks pass, but the types do not. Mend them, or press n to go on.', width));
  const part = partsOf(course).find(({ tasks }) => tasks.includes(task));
  const cheer =
    recapAfter(course, task) && part?.tasks.map(standingOf).every(isDone)
      ? `${part.title}: you have reached the finish line! Press n for the recap.`
      : 'Passed. Press d to compare with the solution, or n to go on.';
  return paint.green(wrap(cheer, width));
}

export function verdictPage(course: Course, state: SessionState, standingOf: StandingOf, view: View): string {
  const { task, checking, verdict, types, regressions } = state;
  if (!verdict) return checking ? 'Checking…' : 'The check could not start. Press r to try again.';
  const { result, seed } = verdict;
  const hasPassed = result.status === 'passed';
  // Code that does not run breaks every task in the same way, and once is enough to say so.
  const broken = result.status === 'error' ? undefined : regressions[0];

  return blocks(
    renderChecks(result, view),
    types && renderTypeErrors(besideVerdict(types, task, result), view),
    !hasPassed && renderWayOn(task, result, seed, view, { explain: 'press e', hint: 'press h for a hint' }),
    broken && renderRegression(broken, view),
    hasPassed && !broken && !checking && renderCheer(course, state, standingOf, view),
  );
}

/** `turn` counts the presses of the key, each of which goes on to the next failing check. */
export function explanationPage({ verdict, checking }: SessionState, turn: number, view: View): string {
  if (checking || !verdict) return checking ? 'Checking…' : 'The check could not start. Press r to try again.';
  const failures = failuresOf(verdict.result);
  const index = turn % failures.length;
  const check = failures[index];
  if (!check) return 'Every check passes, so there is no failure to explain.';
  const which = `Failing check ${index + 1} of ${failures.length}: ${plain(check.name)}`;
  return blocks(
    wrap(view.paint.bold(which), view.width),
    failures.length > 1 && view.paint.dim('Press e for the next one.'),
    renderExplanation(check, view),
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
