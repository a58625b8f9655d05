import { lines } from '../support/failure.ts';
import { aCourse, aText, describe, expect, requestFields, test, without } from '../support/index.ts';
import { failOnEmptySlot, whyLetThrough, whyRefused } from '../support/slips/filter.ts';
import { whyNotStored } from '../support/slips/storing.ts';

const notStopped = { 200: whyLetThrough, 201: whyLetThrough, 204: whyLetThrough };
const invalid = { title: aText(121), description: aText(2001), level: 'expert', durationMinutes: '30' };

describe('3.2 Put a filter in front of POST', () => {
  test('stores a valid course', async ({ api, courses }) => {
    const course = aCourse();

    const response = await api.post('/api/courses', course);

    failOnEmptySlot(
      response,
      '`validateCourse` ran, and left no course for the handler. Before `next()`, it must call `validCourse.set(req, result.data)`.',
    );
    expect(response).toHaveStatus('2xx', { 400: whyRefused });
    const stored = (await courses.list()).map(requestFields);
    expect(stored, lines('The course must be stored once.', whyNotStored(response, 'add'))).toEqual([course]);
  });

  test('stores the cleaned course, not the raw body', async ({ api, courses }) => {
    const course = aCourse();
    const raw = { ...without(course, 'description'), title: `  ${course.title} `, colour: 'red' };

    const response = await api.post('/api/courses', raw);

    expect(response).toHaveStatus('2xx', { 400: whyRefused });
    const [stored] = await courses.list();
    const advice = lines('The course must be stored in its cleaned form.', whyNotStored(response, 'add', { raw }));
    expect(stored && requestFields(stored), advice).toEqual({ ...course, description: '' });
    expect(stored, advice).not.toHaveProperty('colour');
  });

  test('refuses an invalid course with a validation problem, and stores nothing', async ({ api, courses }) => {
    for (const [field, value] of Object.entries(invalid)) {
      const response = await api.post('/api/courses', aCourse({ [field]: value }));

      failOnEmptySlot(
        response,
        '`validateCourse` ran, and let this invalid course through. It must answer if `result.success` is false.',
      );
      expect(response).toBeValidationProblem([field], notStopped);
    }
    expect(await api.post('/api/courses', [aCourse()])).toBeValidationProblem(undefined, notStopped);

    expect((await courses.list()).length, 'The course was refused, and stored all the same.').toBe(0);
  });

  test('names every bad field at once', async ({ api }) => {
    const response = await api.post('/api/courses', aCourse({ title: ' ', level: 'expert', durationMinutes: 0 }));

    expect(response).toBeValidationProblem(['title', 'level', 'durationMinutes'], notStopped);
    expect(await api.post('/api/courses', invalid)).toBeValidationProblem(Object.keys(invalid), notStopped);
    expect(await api.post('/api/courses', {})).toBeValidationProblem(['title', 'level', 'durationMinutes'], notStopped);
  });

  test('refuses a request with no body in the same way', async ({ api, courses }) => {
    expect(await api.post('/api/courses')).toBeValidationProblem(undefined, notStopped);
    expect((await courses.list()).length, 'The request was refused, and a course was stored all the same.').toBe(0);
  });
});
