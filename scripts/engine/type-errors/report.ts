import { join } from 'node:path';
import { isInside } from '../../files/paths.ts';
import { readText } from '../../files/text.ts';
import { messageOf } from '../../system/errors.ts';
import { type TypeProblem, typecheck } from '../typecheck.ts';
import { handlerSentence } from './handlers.ts';
import { misplacedSentence } from './misplaced.ts';
import { causesFirst } from './relevance.ts';
import { shorten } from './shorten.ts';

const LIMIT_SECONDS = 15;
const LONGEST_SOURCE = 500;

/** A type error as a learner reads it. Its message is one short line. */
export interface ExplainedProblem extends TypeProblem {
  /** The line of code. */
  source?: string;
}

export interface TypeReport {
  errors: ExplainedProblem[];
  /** Why the compiler gave no answer. `errors` is then empty. */
  notChecked?: string;
}

/** A file that has gone since it was compiled, or that is none of the workspace's, has no lines to show. */
function linesOf(workspace: string, file: string): string[] {
  const path = join(workspace, file);
  try {
    return isInside(workspace, path) ? readText(path).split('\n') : [];
  } catch {
    return [];
  }
}

/** The type errors in some folders of a workspace, in plain words, with likely causes before their consequences. */
export async function findTypeErrors(
  labRoot: string,
  workspace: string,
  folders: string[],
  signal?: AbortSignal,
): Promise<ExplainedProblem[]> {
  const problems = await typecheck(labRoot, workspace, folders, { signal, wholeTypes: true });
  const files = new Map([...new Set(problems.map(({ file }) => file))].map((file) => [file, linesOf(workspace, file)]));
  // After another error in its body, what the compiler believes that a handler returns is often untrue.
  const hasErrorInside = ({ file, line }: TypeProblem) => {
    const [head = '', ...body] = (files.get(file) ?? []).slice(line - 1);
    const length = body.findIndex((text) => text.trim() !== '' && text.search(/\S/) <= head.search(/\S/));
    return problems.some((other) => other.file === file && other.line > line && other.line <= line + length);
  };
  const isFollowOn = (problem: TypeProblem) =>
    handlerSentence(problem.message)?.includes('do not declare') && hasErrorInside(problem);

  return causesFirst(problems.filter((problem) => !isFollowOn(problem))).map((problem) => ({
    ...problem,
    message: handlerSentence(problem.message) ?? misplacedSentence(problem.message) ?? shorten(problem.message),
    source: files.get(problem.file)?.[problem.line - 1]?.slice(0, LONGEST_SOURCE),
  }));
}

/** It never rejects and never outlasts its limit, so that no verdict depends on the compiler. */
export async function reportTypes(
  labRoot: string,
  workspace: string,
  { signal, limitSeconds = LIMIT_SECONDS }: { signal?: AbortSignal; limitSeconds?: number } = {},
): Promise<TypeReport> {
  const late = new AbortController();
  const timer = setTimeout(() => late.abort(), limitSeconds * 1000);
  try {
    const either = signal ? AbortSignal.any([signal, late.signal]) : late.signal;
    return { errors: await findTypeErrors(labRoot, workspace, ['src', 'tests'], either) };
  } catch (error) {
    const reason = late.signal.aborted
      ? `The type checker was stopped after ${limitSeconds} s.`
      : messageOf(error).split('\n', 1).join('').slice(0, 200);
    return { errors: [], notChecked: `The types were not checked, which changes no verdict. ${reason}` };
  } finally {
    clearTimeout(timer);
  }
}
