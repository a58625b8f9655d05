import { problem } from '../http/results.ts';
import type { Failure } from '../outcome.ts';

const STATUSES = {
  'not-found': 404,
  'duplicate-title': 409,
  stale: 412,
  'illegal-move': 422,
} as const;

/** The one place where a failure becomes a status. An endpoint that does not declare that status will not compile. */
export function toProblem<Kind extends keyof typeof STATUSES>({ kind, message }: Failure<Kind>) {
  return problem(STATUSES[kind], message);
}
