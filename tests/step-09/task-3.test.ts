import { serviceOn } from '../support/course-service.ts';
import { lines, show } from '../support/failure.ts';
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
import { refusedFields, whyLetThrough } from '../support/slips/filter.ts';
import { whyAstray } from '../support/slips/location.ts';
import { describeWrongId } from '../support/slips/lookups.ts';
import { replace } from '../support/spies.ts';

const aLesson = () => ({ title: `Lesson ${hex(8)}`, durationMinutes: between(1, 90) });
const lessonsOf = ({ id }) => `/api/courses/${id}/lessons`;

async function addLesson(api, course, lesson = aLesson()) {
  const response = await api.post(lessonsOf(course), lesson);
  expect(response).toHaveStatus(201, {
    400: (refused) =>
      refusedFields(refused).includes('level')
        ? "This lesson is valid. It was refused for having no `level`, so it was checked with a course's schema."
        : 'This lesson is valid.',
    404: describeWrongId,
  });
  return response;
}

function whyLessonsStay({ calls }) {
  const call = calls.find(({ name }) => name === 'lessons.removeAll');
  return call
    ? `\`lessons.removeAll\` was given ${show(call.args[0])}. It takes the id of the course.`
    : '`lessons.removeAll` was not called for this request, on the repository that `createApp` was given.';
}

const newLessons = async () => new (await load('src/lessons/repository.ts', 'InMemoryLessonRepository'))();
const pathIn = ({ headers }) => new URL(headers.location ?? '/no-location', 'http://localhost').pathname;

/** Only the calls of a repository that the check passes in can be seen, so this reads a lesson from another app. */
async function whyLessonIsLost(courses) {
  const [course, lessons] = [await courses.add(aCourse()), await newLessons()];
  const lesson = await lessons.add(course.id, aLesson());
  const { calls } = await (await serve(courses, { lessons })).get(`${lessonsOf(course)}/${lesson.id}`);

  const call = calls.find(({ name }) => name === 'lessons.find');
  if (!call || call.result) return undefined;
  const names = { [course.id]: "the course's id", [lesson.id]: "the lesson's id" };
  const given = call.args.map((value) => names[value] ?? show(value, 40)).join(', and then ');
  return `\`lessons.find\` takes the course's id, and then the lesson's id. It was given ${given}.`;
}

describe('9.3 Add lessons as a feature', () => {
  test('POST adds a lesson, with a Location that can be followed', async ({ api, courses }) => {
    const [course, lesson] = [await courses.add(aCourse()), aLesson()];

    const created = await addLesson(api, course, { ...lesson, title: ` ${lesson.title} ` });

    expect(created.body, 'The answer must be the stored lesson, in its cleaned form.').toMatchObject(lesson);
    const { location } = created.headers;
    const wanted = `${lessonsOf(course)}/${created.body.id}`;
    const advice = lines(
      `Location must lead to the new lesson, at ${wanted}.`,
      location ? whyAstray(location, wanted, lessonsOf(course)) : 'The answer has no Location.',
    );
    expect(pathIn(created), advice).not.toContain(':id');
    const read = await api.get(pathIn(created));
    if (pathIn(created) !== wanted) expect(read.status, advice).toBe(200);
    const isLost = read.status === 404 && read.reachedHandler;
    const lost = lines('This lesson has just been added to this course.', isLost && (await whyLessonIsLost(courses)));
    expect(read).toHaveStatus(200, { 404: lost });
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
        201: 'This lesson breaks the rules of `lessonRequestSchema`, and nothing refused it.',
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
    const noCourse = ({ calls, status }) =>
      calls.some(({ name }) => name === 'courses.find')
        ? `\`courses.find\` gave \`undefined\`, and the answer was ${status} all the same. The filter must answer, and stop, if the outcome is not \`ok\`.`
        : 'No course has this id, and nothing looked for it. A filter on the nested group guards the endpoints that are declared after it.';

    expect(await api.get(missing)).toBeProblem(404, { 200: noCourse });
    expect(await api.get(`${missing}/${created.body.id}`)).toBeProblem(404, { 200: noCourse });
    expect(await api.post(missing, aLesson())).toBeProblem(404, { 201: noCourse });
    expect(await api.post(missing, { title: '' })).toBeProblem(404, {
      400: 'The lesson was checked before the course was looked for. A missing course must be found out first.',
    });
    expect((await lessons.list(course.id)).length, 'A lesson was stored for a missing course.').toBeLessThan(2);
  });

  test('a course that is deleted at the last moment is a 404 too', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    await addLesson(api, course);
    const lessons = await newLessons();
    const late = await serve(courses, { lessons: Object.assign(lessons, { add: async () => undefined }) });

    const advice =
      'The repository in the `lessons` option of this app gives `undefined` from `add`, as a database does when the course has gone. That must be a 404.';
    expect(onPurpose(await late.post(lessonsOf(course), aLesson()))).toBeProblem(404, {
      201: advice,
      500: advice,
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

    const removal = await api.delete(`/api/courses/${course.id}`);

    expect(removal).toHaveStatus(204);
    expect(
      (await lessons.list(course.id)).length,
      lines('The course is gone, and its lessons are still stored.', whyLessonsStay(removal)),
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
      "The lessons' group must be made with `group` of the courses' group, and not with `api.group`. Its path there is '/:id/lessons'.",
    ).toBe(true);
  });

  test(
    'courses work as before, also with a service that has only its repository',
    alreadyTrue,
    async ({ api, courses }) => {
      const { id } = await courses.add(aCourse());
      const removal = (await serviceOn(courses)).remove(id).catch((error) => ({ threw: String(error) }));

      expect(
        await removal,
        '`new CourseService(courses)` must still work, so what you add to it must be optional.',
      ).toEqual({
        ok: true,
      });
      expect(await api.delete(`/api/courses/${id}`)).toBeProblem(404);
      expect(await api.post('/api/courses', aCourse({ title: '' }))).toBeValidationProblem(['title'], {
        201: whyLetThrough,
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
      'The document must say what a new lesson looks like. It takes that from `body` in the declaration of the endpoint.',
    ).toBeDefined();
  });
});
