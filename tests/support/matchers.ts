import { expect } from 'vitest';
import type { Response } from './client.ts';
import { refusedField, slipInBody } from './diagnose.ts';
import { evidence, isRecord, lines, show } from './failure.ts';
import { faultIn } from './trace/causes.ts';
import { journeyOf } from './trace/journey.ts';
import { noteOf } from './trace/record.ts';

/** A sentence, or a function that gives one only if the response bears it out. */
type Hint = string | false | undefined | ((response: Response) => string | false | undefined);

/** What to say about each wrong status. For a problem's own status, it is what to say about a wrong type. */
type Slips = Record<number, Hint>;

/** What the request's path shows outranks the check's hint. */
function reasonFor(response: Response, expected: number | '2xx', slips: Slips = {}): string | undefined {
  const given = slips[response.status];
  const hint = (typeof given === 'function' ? given(response) : given) || undefined;
  const journey = journeyOf(noteOf(response.exchange));
  const fault = journey && faultIn(journey);
  // A check that expects a refusal, and has a hint for this other one, may have aimed at no route on purpose.
  const isForeseen = hint && response.status < 500 && Number(expected) >= 400;
  evidence.cause = fault ?? (isForeseen ? undefined : response.cause);
  if (fault || response.status < 500) return evidence.cause ?? slipInBody(response) ?? hint;
  // The error was thrown on purpose, and the hint says what should have become of it.
  return lines(hint, evidence.cause);
}

export function statusMismatch(response: Response, expected: number | '2xx', slips?: Slips): string | undefined {
  const { status, text } = response;
  if (expected === '2xx' ? status >= 200 && status < 300 : status === expected) return undefined;
  const note = noteOf(response.exchange);
  // A request that should have succeeded was not meant to go wrong, whatever its neighbours in a table are.
  if (note) Object.assign(note, { missedStatus: expected, isOnPurpose: note.isOnPurpose && Number(expected) >= 400 });
  const body = text === '' && status !== 204 ? ' with an empty body' : '';
  return lines(
    `Expected status ${expected}, got ${status}${body}.`,
    reasonFor(response, expected, slips),
    !evidence.cause && !(Number(expected) >= 400) && refusedField(response),
  );
}

function problemMismatch(response: Response, status: number, slips?: Slips): string | undefined {
  const { headers, body } = response;
  const wrongStatus = statusMismatch(response, status, slips);
  if (wrongStatus) return wrongStatus;

  const type = headers['content-type']?.split(';')[0];
  if (type !== 'application/problem+json') {
    return lines(
      `Expected the content type application/problem+json, got ${type ?? 'none'}.`,
      reasonFor(response, status, slips) ||
        '`send(res, problem(…))` sets it for you, and so does returning `problem(…)` in a route group.',
    );
  }
  if (!isRecord(body) || typeof body.title !== 'string' || body.title === '')
    return 'A problem needs a `title`: a short text.';
  if (body.status !== status)
    return `A problem repeats its status in the body. Expected \`status\` to be ${status}, got ${show(body.status)}.`;
  return undefined;
}

function errorsMismatch({ body }: Response, fields: string[] | undefined): string | undefined {
  const errors = isRecord(body) ? body.errors : undefined;
  const isMessageList = (value: unknown) =>
    Array.isArray(value) && value.length > 0 && value.every((item) => typeof item === 'string' && item !== '');
  if (!isRecord(errors) || !Object.values(errors).every(isMessageList)) {
    return `Expected \`errors\` to hold a list of messages for each field, like { "title": ["Too long"] }. It is ${show(errors)}.`;
  }
  const missing = fields?.filter((field) => !(field in errors)) ?? [];
  if (missing.length > 0) return `\`errors\` must name every bad field at once. It leaves out: ${missing.join(', ')}.`;
  const extra = fields ? Object.keys(errors).filter((field) => !fields.includes(field)) : [];
  return extra.length > 0 ? `\`errors\` names fields that were fine: ${extra.join(', ')}.` : undefined;
}

/** A failure shows the request that it is about, which need not be the last one sent. */
export function verdict(response: Response, mismatch: string | undefined) {
  if (mismatch) evidence.exchange = response.exchange;
  return { pass: mismatch === undefined, message: () => mismatch ?? `Did not expect status ${response.status}.` };
}

expect.extend({
  toHaveStatus: (response: Response, status: number | '2xx', slips?: Slips) =>
    verdict(response, statusMismatch(response, status, slips)),

  toBeProblem: (response: Response, status: number, slips?: Slips) =>
    verdict(response, problemMismatch(response, status, slips)),

  /** With `fields`, `errors` must name exactly those. */
  toBeValidationProblem: (response: Response, fields?: string[], slips?: Slips) =>
    verdict(response, problemMismatch(response, 400, slips) ?? errorsMismatch(response, fields)),
});

declare module 'vitest' {
  interface Matchers<T> {
    toHaveStatus(status: number | '2xx', slips?: Slips): T;
    toBeProblem(status: number, slips?: Slips): T;
    toBeValidationProblem(fields?: string[], slips?: Slips): T;
  }
}
