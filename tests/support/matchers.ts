import { expect } from 'vitest';
import type { Response } from './client.ts';
import { requestFields, type StoredCourse } from './data.ts';
import { slipInBody } from './diagnose.ts';
import { evidence, isRecord, lines, show } from './failure.ts';

/** The likely reason for each wrong status. For a problem's own status, it is the likely reason for a wrong type. */
type Slips = Record<number, string>;

function statusMismatch(response: Response, expected: number | '2xx', slips: Slips = {}): string | undefined {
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

function courseMismatch(shown: unknown, course: StoredCourse): string | undefined {
  if (!isRecord(shown)) return `Expected a course as a JSON object, got ${show(shown)}.`;
  const notes = 'internalNotes' in course ? course.internalNotes : undefined;
  if ('internalNotes' in shown || (notes && Object.values(shown).includes(notes)))
    return '`internalNotes` reached the client. Map the stored course with `toCourseResponse` before you send it.';
  if (typeof shown.id === 'string' && shown.id !== course.id)
    return `Expected the course ${show(course.title)}, got another: ${show(shown.title)}.`;

  const times = {
    createdAt: new Date(course.createdAt).toISOString(),
    updatedAt: new Date(course.updatedAt).toISOString(),
  };
  const wrong = Object.entries({ id: course.id, ...requestFields(course), ...times }).find(
    ([field, value]) => shown[field] !== value,
  );
  return wrong && `Expected the course's \`${wrong[0]}\` to be ${show(wrong[1])}, got ${show(shown[wrong[0]])}.`;
}

function listMismatch(
  { body }: Response,
  courses: StoredCourse[],
  inOrder: boolean,
  advice: string,
): string | undefined {
  if (!Array.isArray(body)) return `Expected the body to be a JSON array, with nothing around it. It is ${show(body)}.`;
  const find = (course: StoredCourse) => body.find((item) => isRecord(item) && item.id === course.id);
  const titles = (items: unknown[]) =>
    show(
      items.map((item) => (isRecord(item) ? item.title : item)),
      160,
    );
  const comparison = `  Expected  ${titles(courses)}\n  Found     ${titles(body)}`;

  if (body.length !== courses.length || !courses.every(find))
    return lines(
      `The list does not hold the right courses: it should have ${courses.length}, and has ${body.length}.`,
      advice,
      comparison,
    );
  if (inOrder && courses.some((course, index) => find(course) !== body[index]))
    return lines('The list is in the wrong order.', advice, comparison);
  return courses.map((course) => courseMismatch(find(course), course)).find(Boolean);
}

/** A failure shows the request that it is about, which need not be the last one sent. */
function verdict(response: Response, mismatch: string | undefined) {
  if (mismatch) evidence.exchange = response.exchange;
  return { pass: mismatch === undefined, message: () => mismatch ?? `Did not expect status ${response.status}.` };
}

function withSlip(response: Response, mismatch: string | undefined): string | undefined {
  return mismatch && lines(mismatch, slipInBody(response));
}

expect.extend({
  toHaveStatus: (response: Response, status: number | '2xx', slips?: Slips) =>
    verdict(response, statusMismatch(response, status, slips)),

  toBeProblem: (response: Response, status: number, slips?: Slips) =>
    verdict(response, problemMismatch(response, status, slips)),

  /** With `fields`, `errors` must name exactly those. */
  toBeValidationProblem: (response: Response, fields?: string[], slips?: Slips) =>
    verdict(response, problemMismatch(response, 400, slips) ?? errorsMismatch(response, fields)),

  /** The body is this course, in its public shape. Added fields are tolerated. */
  toShowCourse: (response: Response, course: StoredCourse) =>
    verdict(response, withSlip(response, courseMismatch(response.body, course))),

  /** A 200 whose body is an array of exactly these courses. */
  toListCourses: (response: Response, courses: StoredCourse[], { inOrder = false, advice = '' } = {}) =>
    verdict(
      response,
      statusMismatch(response, 200) ?? withSlip(response, listMismatch(response, courses, inOrder, advice)),
    ),
});

declare module 'vitest' {
  interface Matchers<T> {
    toHaveStatus(status: number | '2xx', slips?: Slips): T;
    toBeProblem(status: number, slips?: Slips): T;
    toBeValidationProblem(fields?: string[], slips?: Slips): T;
    toShowCourse(course: StoredCourse): T;
    toListCourses(courses: StoredCourse[], options?: { inOrder?: boolean; advice?: string }): T;
  }
}
