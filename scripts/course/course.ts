import { join } from 'node:path';

export interface Task {
  /** Such as `2.1`. */
  id: string;
  step: number;
  number: number;
  title: string;
  /** The workspace files that its solution changes. */
  files: string[];
  minutes: number;
  points: number;
  instructions: string;
  hints: string[];
  /** Its step's folder, relative to the lab. */
  folder: string;
}

export interface Step {
  number: number;
  title: string;
  /** The README, without its heading. */
  text: string;
  folder: string;
  /** A step with none is a recap. The first recap ends the core lab. */
  tasks: Task[];
}

export interface Course {
  /** The lab's own folder. */
  root: string;
  steps: Step[];
  tasks: Task[];
}

/** A stretch of the course with a progress bar of its own. */
export interface Part {
  title: string;
  steps: Step[];
  tasks: Task[];
}

export function partsOf({ steps }: Course): Part[] {
  const end = steps.findIndex((step) => step.tasks.length === 0) + 1 || steps.length;
  const part = (title: string, own: Step[]) => ({ title, steps: own, tasks: own.flatMap((step) => step.tasks) });
  return [part('Core lab', steps.slice(0, end)), part('Going further', steps.slice(end))].filter(
    ({ tasks }) => tasks.length > 0,
  );
}

export function stepOf(course: Course, task: Task): Step {
  const step = course.steps.find(({ number }) => number === task.step);
  if (!step) throw new Error(`Task ${task.id} belongs to no step.`);
  return step;
}

/** The recap that directly follows a task, if that task is a finish line. */
export function recapAfter(course: Course, task: Task): Step | undefined {
  const step = stepOf(course, task);
  const next = course.steps[course.steps.indexOf(step) + 1];
  return step.tasks.at(-1) === task && next?.tasks.length === 0 ? next : undefined;
}

export function tasksBefore(course: Course, task: Task): Task[] {
  return course.tasks.slice(0, course.tasks.indexOf(task));
}

/** Where each piece of a task lives, relative to the lab. */
export function pathsOf(task: Task) {
  return {
    instructions: `${task.folder}/task-${task.number}.md`,
    supplied: `${task.folder}/task-${task.number}`,
    check: `tests/step-${String(task.step).padStart(2, '0')}/task-${task.number}.test.ts`,
    diff: `solution/tasks/${task.id}.diff`,
    mistakes: `solution/mistakes/${task.id}.yaml`,
    alternatives: `solution/alternatives/${task.id}.yaml`,
    second: `solution/second/${task.id}.diff`,
    survivors: `solution/survivors/${task.id}.yaml`,
  };
}

export function starterFolder({ root, steps }: Course): string {
  return join(root, steps[0]?.folder ?? 'steps', 'starter');
}
