import type { Task } from '../course/course.ts';
import { firstMessage, type RunResult, type TaskResult } from '../engine/result.ts';

/** All that is kept in memory about a submission that has been graded. */
export interface Marks {
  name: string;
  score: number;
  maxScore: number;
  /** Points, in the order of the tasks. */
  points: number[];
  /** Why it could not be graded or did not run, or what was taken for it. */
  note: string;
  /** Whether any task could be checked. */
  hasRun: boolean;
}

const rounded = (points: number) => Math.round(points * 100) / 100;

function noteOn(tasks: TaskResult[]): string {
  const errors = tasks.filter(({ status }) => status === 'error');
  const [first] = errors;
  if (!first) return '';
  const message = firstMessage(first);
  // The heading of the code frame, if there is one.
  const place = /^ {2}(\S+\.\w+:\d+)(:\d+)?$/m.exec(message)?.[1];
  const reason = `${message.split('\n', 1)[0]}${place ? ` (${place})` : ''}`;
  return errors.length === tasks.length
    ? reason
    : `${errors.map(({ id }) => id).join(', ')} could not be checked. ${reason}`;
}

export function marksOf(name: string, tasks: Task[], result: RunResult, remarks: (string | undefined)[]): Marks {
  const points = tasks.map((task, index) => rounded(task.points * (result.tasks[index]?.score ?? 0)));
  const sum = (values: number[]) => rounded(values.reduce((total, value) => total + value, 0));
  return {
    name,
    points,
    score: sum(points),
    maxScore: sum(tasks.map((task) => task.points)),
    note: [...remarks, noteOn(result.tasks)].filter(Boolean).join(' '),
    hasRun: result.tasks.some(({ status }) => status !== 'error'),
  };
}

export function gradesTable(tasks: Task[], everyone: Marks[]): (string | number)[][] {
  return [
    ['name', 'score', 'max_score', ...tasks.map(({ id }) => id), 'note'],
    ...everyone.map(({ name, score, maxScore, points, note }) => [name, score, maxScore, ...points, note]),
  ];
}
