import { aCourse, anId, between, describe, expect, hex, load, onPurpose, serve, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';

const aLesson = () => ({ title: `Lesson ${hex(8)}`, durationMinutes: between(1, 90) });
const lessonsOf = ({ id }) => `/api/courses/${id}/lessons`;

async function addLesson(api, course, lesson = aLesson()) {
  const response = await api.post(lessonsOf(course), lesson);
  expect(response).toHaveStatus(201, { 400: 'This lesson is valid. Did a filter take it for a course?' });
  return response;
}

const pathIn = ({ headers }) => new URL(headers.location ?? '/no-location', 'http://localhost').pathname;

describe('9.3 Add lessons as a feature', () => {
  test('POST adds a lesson, with a Location that can be followed', async ({ api, courses }) => {
    const lesson = aLesson();

    const created = await addLesson(api, await courses.add(aCourse()), { ...lesson, title: ` ${lesson.title} ` });

    expect(created.body, 'The answer must be the stored lesson, in its cleaned form.').toMatchObject(lesson);
    expect(
      pathIn(created),
      'Location has `:id` in it. A nested prefix is a pattern: put the real id in its place.',
    ).not.toContain(':id');
    const read = await api.get(pathIn(created));
    expect(read).toHaveStatus(200);
    expect(read.body, 'Location must lead to that lesson.').toEqual(created.body);
  });

  test('each course has its own lessons', async ({ api, courses }) => {
    const [course, other] = [await courses.add(aCourse()), await courses.add(aCourse())];
    const added = [await addLesson(api, course), await addLesson(api, course)].map(({ body }) => body);

    expect((await api.get(lessonsOf(course))).body, 'The list must be an array of its lessons, oldest first.').toEqual(
      added,
    );
    expect((await api.get(lessonsOf(other))).body, 'This course has no lessons.').toEqual([]);
    expect(await api.get(`${lessonsOf(other)}/${added[0].id}`)).toBeProblem(404, {
      200: 'This course has no such lesson.',
    });
  });

  test('an invalid lesson is a validation problem', async ({ api, courses }) => {
    const course = await courses.add(aCourse());

    expect(await api.post(lessonsOf(course), { title: '', durationMinutes: 0 })).toBeValidationProblem([
      'title',
      'durationMinutes',
    ]);
  });

  test('a missing course is a 404, before the lesson is looked at', async ({ api, courses }) => {
    await addLesson(api, await courses.add(aCourse()));
    const missing = lessonsOf({ id: anId() });
    const noCourse = 'No course has this id. One filter on the nested group can see to that for all its endpoints.';

    expect(await api.get(missing)).toBeProblem(404, { 200: noCourse });
    expect(await api.post(missing, aLesson())).toBeProblem(404, { 201: noCourse });
    expect(await api.post(missing, { title: '' })).toBeProblem(404, {
      400: 'The filters run in the wrong order: the outer one, which looks for the course, comes first.',
    });
  });

  test('a course that is deleted at the last moment is a 404 too', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    await addLesson(api, course);
    const lessons = new (await load('src/lessons/repository.ts', 'InMemoryLessonRepository'))();
    const late = await serve(courses, { lessons: Object.assign(lessons, { add: async () => undefined }) });

    expect(onPurpose(await late.post(lessonsOf(course), aLesson()))).toBeProblem(404, {
      201: '`createApp` must use the repository in its `lessons` option.',
      500: '`lessons.add` gave `undefined`, as a database does when the course has gone.',
    });
  });

  test('lessons go with their course', async ({ courses }) => {
    const lessons = new (await load('src/lessons/repository.ts', 'InMemoryLessonRepository'))();
    const api = await serve(courses, { lessons });
    const [course, other] = [await courses.add(aCourse()), await courses.add(aCourse())];
    await addLesson(api, course);
    await addLesson(api, other);
    expect((await lessons.list(course.id)).length, '`createApp` must use the repository in its `lessons` option.').toBe(
      1,
    );

    expect(await api.delete(`/api/courses/${course.id}`)).toHaveStatus(204);

    expect(
      (await lessons.list(course.id)).length,
      'The course is gone, and its lessons are still stored. Call `lessons.removeAll`.',
    ).toBe(0);
    expect((await lessons.list(other.id)).length, "Another course's lessons were removed.").toBe(1);
  });

  test('the endpoints are documented, tagged Lessons', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const created = await addLesson(api, course);
    const answers = {
      'POST /api/courses/{id}/lessons': [
        created,
        await api.post(lessonsOf(course), {}),
        await api.post(lessonsOf({ id: anId() }), aLesson()),
      ],
      'GET /api/courses/{id}/lessons': [await api.get(lessonsOf(course)), await api.get(lessonsOf({ id: anId() }))],
      'GET /api/courses/{id}/lessons/{lessonId}': [
        await api.get(pathIn(created)),
        await api.get(`${lessonsOf(course)}/${anId()}`),
      ],
    };

    for (const [name, responses] of Object.entries(answers)) {
      const operation = await documented(api, name);

      expect(operation.declared.tags, `${name} must have the tag \`Lessons\`.`).toContain('Lessons');
      for (const response of responses) await operation.expectToDescribe(response);
    }
  });
});
