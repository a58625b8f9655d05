import { serviceOn } from '../support/course-service.ts';
import {
  aCourse,
  alreadyTrue,
  anId,
  between,
  describe,
  expect,
  hex,
  load,
  onPurpose,
  serve,
  test,
} from '../support/index.ts';
import { documented } from '../support/openapi.ts';
import { replace } from '../support/spies.ts';

const aLesson = () => ({ title: `Lesson ${hex(8)}`, durationMinutes: between(1, 90) });
const lessonsOf = ({ id }) => `/api/courses/${id}/lessons`;

async function addLesson(api, course, lesson = aLesson()) {
  const response = await api.post(lessonsOf(course), lesson);
  expect(response).toHaveStatus(201, { 400: 'This lesson is valid. Did a filter take it for a course?' });
  return response;
}

const newLessons = async () => new (await load('src/lessons/repository.ts', 'InMemoryLessonRepository'))();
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
    expect(await api.get(`${lessonsOf(course)}/${anId()}`)).toBeProblem(404, { 200: 'No lesson has this id.' });
    for (const lesson of added)
      expect(
        (await api.get(`${lessonsOf(course)}/${lesson.id}`)).body,
        'This is not the lesson that was asked for.',
      ).toEqual(lesson);
    expect(
      (await (await serve(courses)).get(lessonsOf(course))).body,
      'This is another app. Without the option `lessons`, each app needs a new repository.',
    ).toEqual([]);
  });

  test('an invalid lesson is a validation problem, and is not stored', async ({ api, courses }) => {
    const path = lessonsOf(await courses.add(aCourse()));
    const cases = [
      [{ title: '', durationMinutes: 0 }, ['title', 'durationMinutes']],
      [{ ...aLesson(), title: 'x'.repeat(121) }, ['title']],
      [{ ...aLesson(), durationMinutes: 601 }, ['durationMinutes']],
      [undefined, ['title', 'durationMinutes']],
    ];

    for (const [body, fields] of cases)
      expect(await api.post(path, body)).toBeValidationProblem(fields, {
        201: 'Validate the body with `lessonRequestSchema`.',
      });
    expect((await api.get(path)).body, 'A lesson was refused, and stored all the same.').toEqual([]);
  });

  test('a missing course is a 404, before the lesson is looked at', async ({ courses }) => {
    const lessons = await newLessons();
    const api = await serve(courses, { lessons });
    const course = await courses.add(aCourse());
    const created = await addLesson(api, course);
    // Its lesson stays behind, so only a look for the course can tell that it has gone.
    await courses.remove(course.id);
    const missing = lessonsOf(course);
    const noCourse = 'No course has this id. One filter on the nested group can see to that for all its endpoints.';

    expect(await api.get(missing)).toBeProblem(404, { 200: noCourse });
    expect(await api.get(`${missing}/${created.body.id}`)).toBeProblem(404, { 200: noCourse });
    expect(await api.post(missing, aLesson())).toBeProblem(404, { 201: noCourse });
    expect(await api.post(missing, { title: '' })).toBeProblem(404, {
      400: 'The filters run in the wrong order: the outer one, which looks for the course, comes first.',
    });
    expect((await lessons.list(course.id)).length, 'A lesson was stored for a missing course.').toBeLessThan(2);
  });

  test('a course that is deleted at the last moment is a 404 too', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    await addLesson(api, course);
    const lessons = await newLessons();
    const late = await serve(courses, { lessons: Object.assign(lessons, { add: async () => undefined }) });

    expect(onPurpose(await late.post(lessonsOf(course), aLesson()))).toBeProblem(404, {
      201: '`createApp` must use the repository in its `lessons` option.',
      500: '`lessons.add` gave `undefined`, as a database does when the course has gone.',
    });
  });

  test('lessons go with their course', async ({ courses }) => {
    const lessons = await newLessons();
    const api = await serve(courses, { lessons });
    const [course, other] = [await courses.add(aCourse()), await courses.add(aCourse())];
    await addLesson(api, course);
    await addLesson(api, other);
    expect((await lessons.list(course.id)).length, '`createApp` must use the repository in its `lessons` option.').toBe(
      1,
    );
    expect(await api.put(`/api/courses/${other.id}`, aCourse())).toHaveStatus(204);

    expect(await api.delete(`/api/courses/${course.id}`)).toHaveStatus(204);

    expect(
      (await lessons.list(course.id)).length,
      'The course is gone, and its lessons are still stored. Call `lessons.removeAll`.',
    ).toBe(0);
    expect((await lessons.list(other.id)).length, "Another course's lessons were removed.").toBe(1);
  });

  test('the group of the lessons is nested in that of the courses', async ({ courses }) => {
    const { prototype } = await load('src/http/group.ts', 'RouteGroup');
    const { group } = prototype;
    const nested = [];
    replace(prototype, 'group', function (...args) {
      nested.push(group.apply(this, args));
      return nested.at(-1);
    });

    await addLesson(await serve(courses), await courses.add(aCourse()));

    expect(
      nested.some(({ prefix }) => /^\/api\/courses\/:id(\/lessons)?\/?$/.test(prefix)),
      "Make the lessons' group with `group` of the courses' group, and not with `api.group`.",
    ).toBe(true);
  });

  test(
    'courses work as before, also with a service that has only its repository',
    alreadyTrue,
    async ({ api, courses }) => {
      const { id } = await courses.add(aCourse());
      const removal = (await serviceOn(courses)).remove(id).catch((error) => ({ threw: String(error) }));

      expect(await removal, '`new CourseService(courses)` must still work. Make what you add to it optional.').toEqual({
        ok: true,
      });
      expect(await api.delete(`/api/courses/${id}`)).toBeProblem(404);
      expect(await api.post('/api/courses', aCourse({ title: '' }))).toBeValidationProblem(['title'], {
        500: "The courses' group must keep its filter.",
      });
      expect((await documented(api, 'GET /api/courses')).declared.tags, 'The courses must keep their tag.').toContain(
        'Courses',
      );
    },
  );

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
    const { requestBody } = (await documented(api, 'POST /api/courses/{id}/lessons')).declared;
    expect(
      requestBody,
      'The document must say what a new lesson looks like. Give the endpoint a `body`.',
    ).toBeDefined();
  });
});
