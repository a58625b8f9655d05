import { expect } from 'vitest';
import type { Response } from './client.ts';
import { requestFields, type StoredCourse } from './data.ts';
import { slipInBody } from './diagnose.ts';
import { isRecord, lines, show } from './failure.ts';
import { statusMismatch, verdict } from './matchers.ts';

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

function withSlip(response: Response, mismatch: string | undefined): string | undefined {
  return mismatch && lines(mismatch, slipInBody(response));
}

expect.extend({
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
    toShowCourse(course: StoredCourse): T;
    toListCourses(courses: StoredCourse[], options?: { inOrder?: boolean; advice?: string }): T;
  }
}
