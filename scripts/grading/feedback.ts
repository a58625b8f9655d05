// What a learner reads on a hosted service.
import type { Task } from '../course/course.ts';
import { type CheckResult, shownFailure, type TaskResult } from '../engine/result.ts';
import { besideRun, type TypeNotes } from '../engine/type-errors/relevance.ts';
import { evidenceLines, messageAndCause } from '../present/failure.ts';
import { count } from '../terminal/layout.ts';
import { excerptOf, headingOf, placeOf } from '../terminal/type-errors.ts';
import { plain } from '../terminal/view.ts';
import type { Graded } from './grader.ts';

const MARKS = { passed: '✓', failed: '✗', skipped: '-' };
const MOST_TYPE_ERRORS = 10;

function failureAsText(check: CheckResult): string {
  const [message, cause] = messageAndCause(check);
  return [message, evidenceLines(check).join('\n'), cause].filter(Boolean).join('\n\n');
}

function checksAsText(task: TaskResult): string {
  const shown = shownFailure(task);
  const lines = task.checks.map((check) => {
    const why = check === shown ? failureAsText(check) : '';
    return `${MARKS[check.status]} ${check.name}${why && `\n${why.replace(/^(?=.)/gm, '    ')}`}`;
  });
  return plain(lines.join('\n'));
}

function typeErrorsAsText(notes: TypeNotes | undefined): string {
  if (!notes?.errors.length) return plain(notes?.notChecked ?? '');
  const shown = notes.errors.slice(0, MOST_TYPE_ERRORS);
  const more = notes.errors.length - shown.length;
  const entries = shown.map((error) => [placeOf(error), error.message, ...excerptOf(error)].join('\n    '));
  return plain([headingOf(notes), ...entries, ...(more > 0 ? [`… and ${more} more`] : [])].join('\n\n'));
}

/** Gradescope's results.json. Every format is set to text, since it would otherwise take `output` for HTML. */
export function toGradescope(tasks: Task[], { marks, result }: Graded): object {
  const notes = besideRun(result, tasks);
  const typeErrors = typeErrorsAsText(notes);
  // Under the first failure, or else at the end.
  const withTypes = result.tasks.find(({ status }) => status !== 'passed') ?? result.tasks.at(-1);
  const summary = [
    // The note can quote the submission, and older Gradescope versions ignore the formats.
    marks.note.replace(/[<>&]/g, ' '),
    notes?.errors.length && `See task ${withTypes?.id} for ${count(notes.errors.length, 'type error')}.`,
    `To get the same data on your machine, add --seed ${result.seed}.`,
  ];
  return {
    score: marks.score,
    output: summary.filter(Boolean).join(' ').trim(),
    output_format: 'text',
    test_output_format: 'text',
    test_name_format: 'text',
    tests: result.tasks.map((task, index) => ({
      number: task.id,
      name: task.title,
      score: marks.points[index],
      max_score: tasks[index]?.points,
      status: task.status === 'passed' ? 'passed' : 'failed',
      output: [checksAsText(task), task === withTypes && typeErrors].filter(Boolean).join('\n\n'),
    })),
  };
}

/** No text can close a fence that is longer than its own longest run of backticks. */
function fenced(text: string): string {
  const fence = '`'.repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence}text\n${text}\n${fence}`;
}

/** For the summary of a GitHub Actions job. What comes from the submission stands only in fences. */
export function toMarkdown(tasks: Task[], { marks, result }: Graded): string {
  const rows = tasks.map((task, index) => {
    const points = marks.points[index];
    return `| ${points === task.points ? '✓' : '✗'} | ${task.id} ${task.title} | ${points} of ${task.points} |`;
  });
  const failed = result.tasks.find(({ status }) => status !== 'passed');
  const typeErrors = typeErrorsAsText(besideRun(result, tasks));
  const blocks = [
    `## Course Catalog Lab: ${marks.score} of ${marks.maxScore}`,
    fenced(plain([marks.name, marks.note].join('\n').trim())),
    ['| | Task | Points |', '| --- | --- | --- |', ...rows].join('\n'),
    failed && `### The first task that fails: ${failed.id}\n\n${fenced(checksAsText(failed))}`,
    typeErrors && `### Types\n\n${fenced(typeErrors)}`,
    `Seed ${result.seed}.`,
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n\n`;
}
