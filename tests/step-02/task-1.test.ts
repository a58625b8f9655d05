import { aChangeTo, aCourse, describe, expect, levels, test } from '../support/index.ts';

describe('2.1 List the courses', () => {
  test('answers an empty array when there are no courses', async ({ api }) => {
    const response = await api.get('/api/courses');

    expect(response).toHaveStatus(200, {
      204: 'An empty catalog is still a list: answer 200 with [].',
      404: 'An empty catalog is still a list: answer 200 with [].',
    });
    expect(response).toListCourses([]);
  });

  test('lists every course in its public shape, with no internalNotes', async ({ api, courses }) => {
    const stored = [await courses.add(aCourse({ description: '' }))];
    for (const level of [...levels, ...levels, ...levels, ...levels])
      stored.push(await courses.add(aCourse({ level })));

    expect(await api.get('/api/courses')).toListCourses(stored);
  });

  test('shows a course that was added since the last request', async ({ api, courses }) => {
    await api.get('/api/courses');
    const added = await courses.add(aCourse());

    expect(await api.get('/api/courses')).toListCourses([added]);

    const changed = await courses.replace(added.id, aChangeTo(added));
    expect(await api.get('/api/courses')).toListCourses([changed]);

    await courses.remove(added.id);
    expect(await api.get('/api/courses')).toListCourses([]);
  });

  test('accepts a trailing slash', async ({ api, courses }) => {
    const course = await courses.add(aCourse());

    expect(await api.get('/api/courses/')).toListCourses([course]);
  });
});
