import { expect } from 'vitest';
import type { Response } from './client.ts';
import { slipInBody } from './diagnose.ts';
import { evidence, isRecord, lines, show } from './failure.ts';

/** The likely reason for each wrong status. For a problem's own status, it is the likely reason for a wrong type. */
type Slips = Record<number, string>;

export function statusMismatch(response: Response, expected: number | '2xx', slips: Slips = {}): string | undefined {
  const { status, text, cause } = response;
  if (expected === '2xx' ? status >= 200 && status < 300 : status === expected) return undefined;
  const body = text === '' && status !== 204 ? ' with an empty body' : '';
  const reason = status >= 500 ? lines(slips[status], cause) : (cause ?? slipInBody(response) ?? slips[status]);
  return lines(`Expected status ${expected}, got ${status}${body}.`, reason);
}

function problemMismatch(response: Response, status: number, slips?: Slips): string | undefined {
  const { headers, body, cause } = response;
  const wrongStatus = statusMismatch(response, status, slips);
  if (wrongStatus) return wrongStatus;

  const type = headers['content-type']?.split(';')[0];
  if (type !== 'application/problem+json') {
    const advice =
      slips?.[status] ??
      cause ??
      '`send(res, problem(…))` sets it for you, and so does returning `problem(…)` in a route group.';
    return lines(`Expected the content type application/problem+json, got ${type ?? 'none'}.`, advice);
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
  if (extra.length === 0) return undefined;
  return lines(
    `\`errors\` names fields that were fine: ${extra.join(', ')}.`,
    'If the body never reached your code, `express.json()` is missing, or is mounted after the routes.',
  );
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
