import { rules } from '../../solution/complete/tests/contract/versions.rules.ts';
import { holdsInMemoryAndSqlite, sqlCourses } from '../support/database.ts';
import { lines } from '../support/failure.ts';
import {
  aChangeTo,
  aCourse,
  alreadyTrue,
  anId,
  describe,
  expect,
  intercepted,
  load,
  overlapping,
  serve,
  test,
} from '../support/index.ts';
import { documented } from '../support/openapi.ts';
import { rules as moreRules } from '../support/store-rules/versions.ts';
import { describeValue } from '../support/trace/values.ts';

const LESSONS_STAY = 'The request was refused, and the lessons are gone. Remove them only when the course has gone.';
const OUTDATED = 'The course has changed since this ETag was given out.';

/** Where the version got lost, by the calls that a request has made of the repository. */
function whyItWentAhead({ calls }) {
  const write = calls.findLast(({ name }) => /^courses\.(replace|remove)$/.test(name));
  if (!write) return undefined;
  const version = write.args[write.name === 'courses.replace' ? 2 : 1];
  if (version === undefined)
    return `\`${write.name}\` was given no version, so it wrote without a condition. It needs the version that was read.`;
  return typeof version === 'number'
    ? undefined
    : `\`${write.name}\` was given ${describeValue(version, 40)} as its version.`;
}

const ignored = `${OUTDATED} The write went ahead all the same. The route must pass \`ifMatch(req)\` on, and the service must test the course's version with it.`;
const stale = { 200: ignored, 204: ignored, 404: 'The course is still there: only its version is another.' };

/** Each write that honours If-Match, with its status on success, and the method of the repository that it ends in. */
const WRITES = [
  { method: 'PUT', status: 204, endsIn: 'replace', send: (api, path, headers) => api.put(path, aCourse(), headers) },
  {
    method: 'PATCH',
    status: 200,
    endsIn: 'replace',
    send: (api, path, headers) => api.patch(path, aCourse(), headers),
  },
  { method: 'DELETE', status: 204, endsIn: 'remove', send: (api, path, headers) => api.delete(path, headers) },
];

async function lessonsInMemory() {
  return new (await load('src/lessons/repository.ts', 'InMemoryLessonRepository'))();
}

/** Adds a course with one lesson. */
async function addTo(courses, lessons) {
  const course = await courses.add(aCourse());
  await lessons.add(course.id, { title: 'A lesson', durationMinutes: 5 });
  return course;
}

/** A course's path, and the ETag that it has now. */
async function read(api, { id }) {
  const path = `/api/courses/${id}`;
  const { etag = '' } = (await api.get(path)).headers;
  expect(
    etag,
    lines(
      'The course needs a strong ETag: text in double quotes, with no W/ in front.',
      etag.startsWith('W/')
        ? 'This weak one is what Express makes if the result has none. `tagged(result, course)` adds it.'
        : `It is ${etag || 'missing'}.`,
    ),
  ).toMatch(/^".+"$/);
  return { path, etag };
}

describe('11.3 Stop lost updates with ETags', () => {
  for (const [name, rule] of Object.entries({ ...rules, ...moreRules })) test(name, () => holdsInMemoryAndSqlite(rule));

  test('GET gives a strong ETag, and 304 until the course changes', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const changes = {
      PUT: (path) => api.put(path, aCourse()),
      PATCH: (path) => api.patch(path, aCourse()),
      publishing: (path) => api.post(`${path}/publish`),
    };

    for (const [name, change] of Object.entries(changes)) {
      const { path, etag } = await read(api, course);
      expect(await api.get(path, { 'if-none-match': etag })).toHaveStatus(304);
      await change(path);
      expect(await api.get(path, { 'if-none-match': etag })).toHaveStatus(200, {
        304: `After ${name}, the course's ETag must be another.`,
      });
    }
  });

  test('each write goes ahead with the current ETag, with *, or with no If-Match', async ({ courses: inMemory }) => {
    for (const courses of [inMemory, await sqlCourses()]) {
      const api = await serve(courses);
      for (const { method, status, send } of WRITES) {
        for (const ifMatch of [(etag) => etag, (etag) => `"other", ${etag}`, () => '*', () => undefined]) {
          const course = await courses.add(aCourse());
          await courses.replace(course.id, aCourse());
          const { path, etag } = await read(api, course);

          const response = await send(api, path, { 'if-match': ifMatch(etag) });

          expect(response).toHaveStatus(status, {
            412: 'This precondition holds, as `ifMatch(req)` tells when it is given the version of the course.',
          });
          const { version } = (await courses.find(course.id)) ?? {};
          expect(version, `A ${method} that goes ahead must make its change, once.`).toBe(
            method === 'DELETE' ? undefined : 3,
          );
          if (method === 'PATCH')
            expect(response.headers.etag, 'The answer to PATCH must have the new ETag.').toBe(
              (await read(api, course)).etag,
            );
        }
      }
    }
  });

  test('any other ETag is a documented 412, and changes nothing', async ({ courses }) => {
    const lessons = await lessonsInMemory();
    const [api, course] = [await serve(courses, { lessons }), await addTo(courses, lessons)];
    const { path, etag: old } = await read(api, course);
    await api.put(path, aCourse());
    const [stored, { etag }] = [await courses.find(course.id), await read(api, course)];

    for (const { method, send } of WRITES) {
      const operation = await documented(api, `${method} /api/courses/{id}`);
      const response = await send(api, path, { 'if-match': old });
      expect(response).toBeProblem(412, stale);
      const never = 'A weak tag, or one that was never given out, does not satisfy If-Match, as `ifMatch(req)` knows.';
      for (const tag of [`W/${etag}`, '"other"'])
        expect(await send(api, path, { 'if-match': tag })).toBeProblem(412, { 200: never, 204: never });

      expect(await courses.find(course.id), 'The request was refused, and the course changed all the same.').toEqual(
        stored,
      );
      expect(await lessons.list(course.id), LESSONS_STAY).toHaveLength(1);
      await operation.expectToDescribe(response);
    }
    expect(await api.patch(path, {}, { 'if-match': old })).toBeProblem(412, {
      200: 'This ETag is out of date. The precondition counts also for a patch that changes nothing.',
    });
  });

  test('of two writers who race with one ETag, one wins', async ({ api, courses }) => {
    const { path, etag } = await read(api, await courses.add(aCourse()));
    const racing = await serve(intercepted(courses, overlapping(2)));

    const responses = await Promise.all([1, 2].map(() => racing.put(path, aCourse(), { 'if-match': etag })));

    const advice = lines(
      'Two writers have read the same version, so one must win, and the other must get a 412.',
      responses.map(whyItWentAhead).find(Boolean),
    );
    expect(responses.map(({ status }) => status).toSorted(), advice).toEqual([204, 412]);
  });

  test('a write that another one overtakes looks again', async ({ courses }) => {
    const lessons = await lessonsInMemory();

    for (const { method, status, endsIn, send } of WRITES) {
      /** Sends the write, and lets each of `rivals` come between one of its reads and its write. */
      async function overtaken(rivals, { withEtag = false } = {}) {
        const course = await addTo(courses, lessons);
        const racing = intercepted(courses, (name) => name === endsIn && rivals.shift()?.(course.id));
        const api = await serve(racing, { lessons });
        const { path, etag } = await read(api, course);
        return { id: course.id, response: await send(api, path, { 'if-match': withEtag ? etag : undefined }) };
      }
      const change = (id) => courses.replace(id, aCourse());

      const { id, response } = await overtaken([change], { withEtag: true });
      const gap = lines(
        'The course was changed between the read and the write.',
        whyItWentAhead(response) ?? `\`${endsIn}\` refused that version, and the answer must say so.`,
      );
      expect(response).toBeProblem(412, { ...stale, [status]: gap });
      expect(await lessons.list(id), LESSONS_STAY).toHaveLength(1);

      const again = `With no If-Match, a ${method} that comes second must read the course again, as often as it takes.`;
      expect((await overtaken([change, change])).response).toHaveStatus(status, { 404: again, 409: again, 412: again });

      const gone = 'The course was removed between the read and the write. Looking again tells that.';
      expect((await overtaken([(id) => courses.remove(id)])).response).toBeProblem(404, { [status]: gone, 412: gone });
    }
  });

  test('two patches that race with no If-Match both count', async ({ courses }) => {
    const course = await courses.add(aCourse());
    const { title, level } = aChangeTo(course);
    const racing = await serve(intercepted(courses, overlapping(2)));

    const responses = await Promise.all(
      [{ title }, { level }].map((patch) => racing.patch(`/api/courses/${course.id}`, patch)),
    );

    const advice =
      'With no If-Match, the writer who comes second must read the course again, and apply its patch to that.';
    expect(
      responses.map(({ status }) => status),
      advice,
    ).toEqual([200, 200]);
    expect(await courses.find(course.id), `An update was lost. ${advice}`).toMatchObject({ title, level });
  });

  test('the other answers stay, and the service needs no precondition', alreadyTrue, async ({ courses }) => {
    const lessons = await lessonsInMemory();
    const api = await serve(courses, { lessons });
    const [{ id }, { title }] = [await addTo(courses, lessons), await courses.add(aCourse())];
    const path = `/api/courses/${id}`;

    for (const { send } of WRITES) {
      for (const tag of [undefined, '"1"'])
        expect(await send(api, `/api/courses/${anId()}`, { 'if-match': tag })).toBeProblem(404, {
          412: 'An unknown id is still a 404.',
        });
    }
    const duplicate = {
      500: ({ thrown }) =>
        thrown?.constructor.name === 'DuplicateTitleError' &&
        'A title that is taken is still a 409, and nothing has caught this error.',
    };
    for (const method of ['put', 'patch'])
      expect(await api[method](path, aCourse({ title }))).toBeProblem(409, duplicate);
    expect(await api.delete(path)).toHaveStatus(204);
    expect(await lessons.list(id), 'Deleting a course must still remove its lessons.').toEqual([]);

    const service = new (await load('src/courses/service.ts', 'CourseService'))(courses);
    const course = await courses.add(aCourse());
    for (const call of [() => service.update(course.id, aCourse()), () => service.remove(course.id)]) {
      const outcome = await call().catch(String);
      expect(outcome, "The service's new argument is optional. Without it, any version will do.").toMatchObject({
        ok: true,
      });
    }
  });
});
