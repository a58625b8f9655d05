import { expect } from 'vitest';
import type { Response } from './client.ts';
import { requestFields, type StoredCourse } from './data.ts';
import { slipInBody } from './diagnose.ts';
import { isRecord, lines, show } from './failure.ts';
import { statusMismatch, verdict } from './matchers.ts';
import { describeChoice, describeItems, lists, whyNoArray, whyNoCourse } from './slips/body.ts';
import { whyQueryRefused } from './slips/query.ts';

interface ListOptions {
  inOrder?: boolean;
  /** What the task requires of this list. It must be true whatever went wrong. */
  advice?: string;
  /** The cause, if the answer shows one. */
  cause?: (response: Response) => string | false | undefined;
}

function courseMismatch(shown: unknown, course: StoredCourse): string | undefined {
  if (!isRecord(shown)) return `Expected a course as a JSON object, got ${show(shown)}.`;
  const notes = 'internalNotes' in course ? course.internalNotes : undefined;
  if ('internalNotes' in shown || (notes && Object.values(shown).includes(notes)))
    return '`internalNotes` reached the client. What is sent must be the new object that `toCourseResponse` returns, and not the stored course.';
  if (typeof shown.id === 'string' && shown.id !== course.id)
    return shown.title === course.title
      ? `The answer shows the id ${show(shown.id)}, and the repository stored this course under ${show(course.id)}.`
      : `Expected the course ${show(course.title)}, got another: ${show(shown.title)}.`;

  const times = {
    createdAt: new Date(course.createdAt).toISOString(),
    updatedAt: new Date(course.updatedAt).toISOString(),
  };
  const wrong = Object.entries({ id: course.id, ...requestFields(course), ...times }).find(
    ([field, value]) => shown[field] !== value,
  );
  if (!wrong) return undefined;
  const [field, value] = wrong;
  return field in shown
    ? `Expected the course's \`${field}\` to be ${show(value)}, got ${show(shown[field])}.`
    : `The course in the answer has no \`${field}\`. Its fields are: ${Object.keys(shown).join(', ') || 'none'}.`;
}

function listMismatch(response: Response, courses: StoredCourse[], options: ListOptions): string | undefined {
  const { body } = response;
  const { inOrder, advice, cause } = options;
  if (!Array.isArray(body))
    return lines(
      `Expected the body to be a JSON array, with nothing around it. It is ${show(body)}.`,
      whyNoArray(response),
    );
  const find = (course: StoredCourse) => body.find((item) => isRecord(item) && item.id === course.id);
  const titles = (items: unknown[]) =>
    show(
      items.map((item) => (isRecord(item) ? item.title : item)),
      160,
    );
  const comparison = `  Expected  ${titles(courses)}\n  Found     ${titles(body)}`;

  if (body.length !== courses.length || !courses.every(find)) {
    const noCourses = describeItems(body);
    if (noCourses) return lines('The items in the list are not courses.', noCourses);
    const count = body.length === courses.length ? '' : `: it should have ${courses.length}, and has ${body.length}`;
    const reason = cause?.(response) || describeChoice(response, body);
    return lines(`The list does not hold the right courses${count}.`, reason, advice, comparison);
  }
  if (inOrder && courses.some((course, index) => find(course) !== body[index])) {
    // Any wrong order of two courses is the reverse of the right one.
    const isReversed = courses.length > 2 && lists(response, courses.toReversed());
    const reason = cause?.(response) || (isReversed && 'It is exactly the wrong way round.');
    return lines('The list is in the wrong order.', reason, advice, comparison);
  }
  return courses.map((course) => courseMismatch(find(course), course)).find(Boolean);
}

function withSlip(response: Response, mismatch: string | undefined, slip?: string): string | undefined {
  return mismatch && lines(mismatch, slipInBody(response) ?? slip);
}

expect.extend({
  /** The body is this course, in its public shape. Added fields are tolerated. */
  toShowCourse: (response: Response, course: StoredCourse) =>
    verdict(response, withSlip(response, courseMismatch(response.body, course), whyNoCourse(response))),

  /** A 200 whose body is an array of exactly these courses. */
  toListCourses: (response: Response, courses: StoredCourse[], options: ListOptions = {}) =>
    verdict(
      response,
      statusMismatch(response, 200, { 400: whyQueryRefused }) ??
        withSlip(response, listMismatch(response, courses, options)),
    ),
});

declare module 'vitest' {
  interface Matchers<T> {
    toShowCourse(course: StoredCourse): T;
    toListCourses(courses: StoredCourse[], options?: ListOptions): T;
  }
}
