import { aCourse, aText, describe, expect, requestFields, test, without } from '../support/index.ts';

const letThrough = 'The filter did not stop it. Is it in the `filters` of this endpoint?';
const notStopped = { 200: letThrough, 201: letThrough, 204: letThrough };
const invalid = { title: aText(121), description: aText(2001), level: 'expert', durationMinutes: '30' };

describe('3.2 Put a filter in front of POST', () => {
  test('stores a valid course', async ({ api, courses }) => {
    const course = aCourse();

    expect(await api.post('/api/courses', course)).toHaveStatus('2xx', {
      400: 'This course is valid. If the body never reached the filter, `express.json()` is missing, or is mounted after the routes.',
    });
    const stored = (await courses.list()).map(requestFields);
    expect(stored, 'The course must be stored once, with `courses.add`.').toEqual([course]);
  });

  test('stores the cleaned course, not the raw body', async ({ api, courses }) => {
    const course = aCourse();
    const raw = { ...without(course, 'description'), title: `  ${course.title} `, colour: 'red' };

    expect(await api.post('/api/courses', raw)).toHaveStatus('2xx');

    const [stored] = await courses.list();
    const advice = 'The raw body was stored. Store what the schema gave back: `result.data`, by way of `validCourse`.';
    expect(stored && requestFields(stored), advice).toEqual({ ...course, description: '' });
    expect(stored, advice).not.toHaveProperty('colour');
  });

  test('refuses an invalid course with a validation problem, and stores nothing', async ({ api, courses }) => {
    for (const [field, value] of Object.entries(invalid)) {
      expect(await api.post('/api/courses', aCourse({ [field]: value }))).toBeValidationProblem([field], notStopped);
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
