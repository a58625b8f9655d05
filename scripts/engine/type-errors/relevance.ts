// Which type errors to show first, and which to leave out.
import type { Task } from '../../course/course.ts';
import { firstMessage, type RunResult, type TaskResult } from '../result.ts';
import type { TypeProblem } from '../typecheck.ts';
import type { ExplainedProblem, TypeReport } from './report.ts';

/** The compiler's codes for a module, an export or a name that does not exist. */
const NOT_FOUND = [1192, 2304, 2305, 2307, 2459, 2552, 2613, 2614, 2724, 2834, 2835];
/** Its codes for a value whose type it could not work out, which is mostly because of another error. */
const UNTYPED = [7006, 7019, 7031, 7053, 18046];

const isSyntax = ({ code }: TypeProblem) => code < 2000;

function depthOf(problem: TypeProblem): number {
  if (isSyntax(problem) || NOT_FOUND.includes(problem.code)) return 0;
  if (UNTYPED.includes(problem.code)) return 3;
  // A function that does not fit as a whole is reported at its start, ahead of the mistake in it that is the reason.
  return /^ *(Argument of type|Type) '\(.*=>/m.test(problem.message) ? 2 : 1;
}

/** Puts causes before the errors that tend to follow from them, and drops those that follow from one on their own line. */
export function causesFirst(problems: TypeProblem[]): TypeProblem[] {
  const lineOf = ({ file, line }: TypeProblem) => `${file}:${line}`;
  const explained = new Set(problems.filter(({ code }) => !UNTYPED.includes(code)).map(lineOf));
  return problems
    .filter((problem) => !UNTYPED.includes(problem.code) || !explained.has(lineOf(problem)))
    .toSorted((a, b) => depthOf(a) - depthOf(b));
}

/** What there is to say about types next to one verdict. The most relevant error is the first. */
export interface TypeNotes extends TypeReport {
  /** `warning` is for a pass. `more` means that the failure's own message is one of the type errors, which is left out. */
  role: 'warning' | 'beside' | 'more';
}

/** `result` is missing, or has passed, when there is no failure to explain. */
export function besideVerdict(report: TypeReport, task: Task | undefined, result: TaskResult | undefined): TypeNotes {
  const hasFailed = result !== undefined && result.status !== 'passed';
  const failure = hasFailed ? firstMessage(result) : '';
  const namesFile = ({ file }: ExplainedProblem) => failure.includes(file);
  const namesLine = ({ file, line }: ExplainedProblem) =>
    failure.split(`${file}:`).some((after, index) => index > 0 && Number.parseInt(after, 10) === line);

  // While there is a syntax error, the compiler reports no other kind, and all but the first follow from it.
  const isUnparsed = report.errors.every(isSyntax);
  const isTheFailure = (error: ExplainedProblem) => {
    if (namesLine(error) && failure.includes(error.message)) return true;
    if (result?.status !== 'error') return false;
    if (isUnparsed) return namesFile(error);
    // A suggestion is news, even about a name that the failure has already reported.
    return namesLine(error) && NOT_FOUND.includes(error.code) && !error.message.includes('Did you mean');
  };

  const distanceOf = (error: ExplainedProblem) => {
    if (namesLine(error) && !UNTYPED.includes(error.code)) return 0;
    if (namesFile(error) || task?.files.includes(error.file)) return 1;
    return error.file.startsWith('src/') ? 2 : 3;
  };
  const errors = report.errors.filter((error) => !isTheFailure(error)).sort((a, b) => distanceOf(a) - distanceOf(b));
  const role = errors.length < report.errors.length ? 'more' : 'beside';
  return { ...report, errors, role: hasFailed ? role : 'warning' };
}

/** The notes for the first failure of a run, or for its last task if all have passed. */
export function besideRun({ types, tasks: results }: RunResult, tasks: Task[]): TypeNotes | undefined {
  const result = results.find(({ status }) => status !== 'passed') ?? results.at(-1);
  const task = tasks.find(({ id }) => id === result?.id);
  return types && besideVerdict(types, task, result);
}
