// Which type errors to show first, and which to leave out.
import type { Task } from '../../course/course.ts';
import type { Place } from '../../files/code-frame.ts';
import { firstMessage, type RunResult, shownFailure, type TaskResult } from '../result.ts';
import type { TypeProblem } from '../typecheck.ts';
import type { ExplainedProblem, TypeReport } from './report.ts';

/** The compiler's codes for a module, an export or a name that does not exist. */
const NOT_FOUND = [1192, 2304, 2305, 2307, 2459, 2552, 2613, 2614, 2724, 2834, 2835];
/** Its codes for a value whose type it could not work out, which is mostly because of another error. */
const UNTYPED = [7006, 7019, 7031, 7053, 18046];

const isSyntax = ({ code }: TypeProblem) => code < 2000;
const lineOf = ({ file, line }: Place) => `${file}:${line}`;

function namesLine(message: string, { file, line }: Place): boolean {
  return message.split(`${file}:`).some((after, index) => index > 0 && Number.parseInt(after, 10) === line);
}

/** A code frame begins with its place, indented and on a line of its own. */
function framesLine(message: string, place: Place): boolean {
  return message.split('\n').some((text) => `${text}:`.startsWith(`  ${lineOf(place)}:`));
}

function depthOf(problem: TypeProblem): number {
  if (isSyntax(problem) || NOT_FOUND.includes(problem.code)) return 0;
  if (UNTYPED.includes(problem.code)) return 3;
  // A function that does not fit as a whole is reported at its start, ahead of the mistake in it that is the reason.
  return /^ *(Argument of type|Type) '\(.*=>/m.test(problem.message) ? 2 : 1;
}

/** Puts causes before the errors that tend to follow from them, and drops those that follow from one on their own line. */
export function causesFirst(problems: TypeProblem[]): TypeProblem[] {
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

/** The lines at which the code acted, or called a repository, during the request that a failure is about. */
function linesOnPath(result: TaskResult): string[] {
  const steps = shownFailure(result)?.exchange?.path?.steps ?? [];
  return steps
    .filter(({ isMinor }) => !isMinor)
    .flatMap(({ acts, calls }) => [...acts, ...calls])
    .flatMap(({ place }) => (place ? [lineOf(place)] : []));
}

function nearestFirst(errors: ExplainedProblem[], task: Task | undefined, failure = '', path: string[] = []) {
  const distanceOf = (error: ExplainedProblem) => {
    if (namesLine(failure, error) && !UNTYPED.includes(error.code)) return 0;
    if (path.includes(lineOf(error)) && depthOf(error) < 2) return 1;
    if (failure.includes(error.file) || task?.files.includes(error.file)) return 2;
    return error.file.startsWith('src/') ? 3 : 4;
  };
  return errors.toSorted((a, b) => distanceOf(a) - distanceOf(b));
}

/** A failure leaves little room, so this keeps only the errors that add something to it. */
function besideFailure(report: TypeReport, task: Task | undefined, result: TaskResult): TypeNotes {
  const failure = firstMessage(result);
  const isBroken = (file: string) => result.status === 'error' && failure.includes(file);

  // While there is a syntax error, the compiler reports no other kind, and all but the first follow from it.
  const isUnparsed = report.errors.every(isSyntax);
  const isTheFailure = (error: ExplainedProblem) => {
    if (isUnparsed && isBroken(error.file)) return true;
    if (!namesLine(failure, error)) return false;
    if (failure.includes(error.message)) return true;
    if (!NOT_FOUND.includes(error.code)) return false;
    // A suggestion is news, even about a name that the failure has already reported, unless the failure makes it too.
    if (error.message.includes('Did you mean') && !failure.includes('Did you mean')) return false;
    return result.status === 'error' || failure.includes(`${/'(.*?)'/.exec(error.message)?.[1]} is not defined`);
  };

  const all = nearestFirst(report.errors, task, failure, linesOnPath(result));
  const named = all.filter(isTheFailure);
  const files = new Set(all.filter(({ code }) => NOT_FOUND.includes(code)).map(({ file }) => file));
  const isFollowOn = ({ code, file }: ExplainedProblem) =>
    UNTYPED.includes(code) && (isBroken(file) || files.has(file));

  // One error stands for its line, and one for each name that a file lacks.
  const keysOf = (error: ExplainedProblem) =>
    NOT_FOUND.includes(error.code) ? [lineOf(error), `${error.file} ${error.message}`] : [lineOf(error)];
  const told = new Set(named.flatMap(keysOf));
  const errors: ExplainedProblem[] = [];
  for (const error of all) {
    if (isFollowOn(error) || keysOf(error).some((key) => told.has(key))) continue;
    for (const key of keysOf(error)) told.add(key);
    errors.push(framesLine(failure, error) ? { ...error, source: undefined } : error);
  }
  return { ...report, errors, role: named.length > 0 ? 'more' : 'beside' };
}

/** `result` is missing, or has passed, when there is no failure to explain. */
export function besideVerdict(report: TypeReport, task: Task | undefined, result: TaskResult | undefined): TypeNotes {
  if (result && result.status !== 'passed') return besideFailure(report, task, result);
  return { ...report, errors: nearestFirst(report.errors, task), role: 'warning' };
}

/** The notes for the first failure of a run, or for its last task if all have passed. */
export function besideRun({ types, tasks: results }: RunResult, tasks: Task[]): TypeNotes | undefined {
  const result = results.find(({ status }) => status !== 'passed') ?? results.at(-1);
  const task = tasks.find(({ id }) => id === result?.id);
  return types && besideVerdict(types, task, result);
}
