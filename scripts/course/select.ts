import { closest } from 'fastest-levenshtein';
import { LabError } from '../system/errors.ts';
import type { Course, Step, Task } from './course.ts';

/** Reads `2.1`, `2-1`, `TestStep2Task1`, `2` and `TestStep2`, in any letter case. */
export function parseName(name: string): { step: number; task?: number } | undefined {
  const match = /^(?:(?:test)?step-?)?(\d+)(?:(?:[.-]|[-/]?task-?)(\d+))?$/i.exec(name.trim());
  return match ? { step: Number(match[1]), task: match[2] === undefined ? undefined : Number(match[2]) } : undefined;
}

function nearestChoice(course: Course, name: string): string {
  const [step, number] = (name.match(/\d+/g) ?? []).map(Number);
  if (step === undefined) return closest(name.toLowerCase(), ['all', ...course.tasks.map(({ id }) => id)]);

  const nearest = <Item>(items: Item[], distance: (item: Item) => number) =>
    items.toSorted((a, b) => distance(a) - distance(b))[0];
  if (number === undefined) return String(nearest(course.steps, (each) => Math.abs(each.number - step))?.number);
  return String(nearest(course.tasks, (task) => Math.abs(task.step - step) * 1e6 + Math.abs(task.number - number))?.id);
}

/** The task or the step that a name stands for. */
export function select(course: Course, name: string): Task | Step {
  const wanted = parseName(name);
  const step = course.steps.find(({ number }) => number === wanted?.step);
  const found = wanted?.task === undefined ? step : step?.tasks.find(({ number }) => number === wanted.task);
  if (found) return found;

  const kind = wanted && wanted.task === undefined ? 'step' : 'task';
  throw new LabError(`There is no ${kind} "${name}". Did you mean ${nearestChoice(course, name)}?`);
}

export function isTask(selection: Task | Step): selection is Task {
  return 'id' in selection;
}

export function selectTask(course: Course, name: string): Task {
  const selection = select(course, name);
  if (isTask(selection)) return selection;
  const choices = tasksOf(course, selection).map(({ id }) => id);
  if (selection.tasks.length === 0)
    throw new LabError(
      `Step ${selection.number} is a recap, and has no task. The last one before it is ${choices.at(-1)}.`,
    );
  throw new LabError(`${name} is a step, and this needs one task: ${choices.join(' or ')}.`);
}

/** A recap stands for everything before it. */
function tasksOf(course: Course, selection: Task | Step): Task[] {
  if (isTask(selection)) return [selection];
  return selection.tasks.length > 0 ? selection.tasks : course.tasks.filter(({ step }) => step < selection.number);
}

/** Tasks, steps or `all`: each task once, in the course's order. */
export function selectTasks(course: Course, names: string[]): Task[] {
  const chosen = new Set(
    names.flatMap((name) => (name.toLowerCase() === 'all' ? course.tasks : tasksOf(course, select(course, name)))),
  );
  return course.tasks.filter((task) => chosen.has(task));
}

/** Reads `1-6` or `1,3-4` as the tasks of those steps. A recap alone stands for everything before it, as elsewhere. */
export function selectSteps(course: Course, list: string): Task[] {
  const names = list.split(',').flatMap((part) => {
    const [, first, last = first] = /^\s*(\d+)\s*(?:[-–]\s*(\d+)\s*)?$/.exec(part) ?? [];
    if (!first || !last || Number(first) > Number(last))
      throw new LabError(`"${list}" is not a list of steps. Write one like 1-6, or 1,3-4.`);
    for (const end of [first, last]) select(course, end);
    const within = course.steps.filter(
      ({ number, tasks }) => number >= Number(first) && number <= Number(last) && tasks.length > 0,
    );
    return first === last ? [first] : within.map(({ number }) => String(number));
  });
  return selectTasks(course, names);
}
