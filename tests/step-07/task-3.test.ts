import { courseRequests } from '../support/course-requests.ts';
import { lines } from '../support/failure.ts';
import {
  aCourse,
  aFault,
  alreadyTrue,
  anId,
  between,
  describe,
  expect,
  failing,
  hex,
  intercepted,
  load,
  overlapping,
  serve,
  test,
} from '../support/index.ts';
import { documented } from '../support/openapi.ts';

const duplicate = {
  201: 'Another course has this title, in some letter case, so `add` must throw a `DuplicateTitleError`.',
  204: 'Another course has this title, in some letter case, so `replace` must throw a `DuplicateTitleError`.',
  500: 'A `DuplicateTitleError` must be answered with 409, before it comes to the handler that answers everything.',
};

const onlyExact =
  'The very same title was refused, and this one, in capitals, was not. It is the `titleKey` of both titles that must be equal.';

/** For the very same title, stored twice. A title of digits is its own `titleKey`. */
async function whyStoredTwice(courses) {
  const title = String(between(100_000, 999_999));
  await courses.add(aCourse({ title }));
  const [again] = await Promise.allSettled([courses.add(aCourse({ title }))]);
  return again.status === 'rejected'
    ? 'The repository does refuse a repeated title that has only digits. So the two titles are not compared in the same form: each must go through `titleKey`.'
    : 'Another course has this very title, and `add` did not throw. It must throw a `DuplicateTitleError`.';
}

async function inAnOutage(courses) {
  const StorageUnavailableError = await load('src/errors/storage.ts', 'StorageUnavailableError');
  return serve(failing(courses, aFault(new StorageUnavailableError())));
}

describe('7.3 Chain handlers for typed errors', () => {
  test('answers 409 for a title that is taken, in any letter case', async ({ api, courses }) => {
    const { title } = await courses.add(aCourse({ title: `Café Basics ${hex(8)}` }));
    const operation = await documented(api, 'POST /api/courses');

    for (const again of [title, title.toUpperCase()]) {
      const response = await api.post('/api/courses', aCourse({ title: again }));

      const cause = response.status === 201 && (again === title ? await whyStoredTwice(courses) : onlyExact);
      expect(response).toBeProblem(409, { ...duplicate, 201: cause });
      await operation.expectToDescribe(response);
    }
    expect((await courses.list()).length, 'The request was refused, and the course was stored all the same.').toBe(1);
  });

  test("answers 409 for a PUT that takes another course's title", async ({ api, courses }) => {
    const { title } = await courses.add(aCourse());
    const course = await courses.add(aCourse());
    const operation = await documented(api, 'PUT /api/courses/{id}');

    const response = await api.put(`/api/courses/${course.id}`, aCourse({ title: title.toLowerCase() }));

    expect(response).toBeProblem(409, duplicate);
    await operation.expectToDescribe(response);
    expect(await courses.find(course.id), 'The request was refused, and the course changed all the same.').toEqual(
      course,
    );
  });

  test('compares titles as `titleKey` does', async ({ api, courses }) => {
    const end = hex(8);
    await courses.add(aCourse({ title: `Straße ${end}` }));
    await courses.add(aCourse({ title: `Caf\u00e9 ${end}` }));
    const { id } = await courses.add(aCourse());
    const advice =
      'Another course has this title, written in another way. Two titles are the same if their `titleKey` is equal.';
    const slips = { ...duplicate, 201: advice, 204: advice };

    for (const title of [`STRASSE ${end}`, `Cafe\u0301 ${end}`]) {
      expect(await api.post('/api/courses', aCourse({ title }))).toBeProblem(409, slips);
      expect(await api.put(`/api/courses/${id}`, aCourse({ title }))).toBeProblem(409, slips);
    }
  });

  test('holds a title for just as long as a course has it', async ({ api, courses }) => {
    const [renamed, removed, refused] = [
      await courses.add(aCourse()),
      await courses.add(aCourse()),
      await courses.add(aCourse()),
    ];
    const { title } = aCourse();
    const create = (title) => api.post('/api/courses', aCourse({ title }));

    expect(await api.put(`/api/courses/${renamed.id}`, aCourse({ title }))).toHaveStatus(204);
    expect(await api.put(`/api/courses/${refused.id}`, aCourse({ title }))).toBeProblem(409, duplicate);
    expect(await api.delete(`/api/courses/${removed.id}`)).toHaveStatus(204);

    expect(await create(title)).toBeProblem(409, { 201: 'A PUT gave this title to another course, so it is taken.' });
    expect(await create(refused.title)).toBeProblem(409, {
      201: 'A course still has this title: its PUT was refused.',
    });
    expect(await create(renamed.title)).toHaveStatus(201, { 409: 'This title is free again: its course was renamed.' });
    expect(await create(removed.title)).toHaveStatus(201, { 409: 'This title is free again: its course was deleted.' });
  });

  test('allows a title that is only similar', alreadyTrue, async ({ api, courses }) => {
    const end = hex(8);
    await courses.add(aCourse({ title: `Café ${end}` }));

    for (const title of [`Café ${end} 2`, 'Café', `Cafe ${end}`]) {
      expect(await api.post('/api/courses', aCourse({ title }))).toHaveStatus(201, {
        409: 'No course has this title. Two titles are the same only if their `titleKey` is equal.',
      });
    }
  });

  test('lets a course keep its own title', alreadyTrue, async ({ api, courses }) => {
    const { id, title } = await courses.add(aCourse());

    expect(await api.put(`/api/courses/${id}`, aCourse({ title: title.toUpperCase() }))).toHaveStatus(204, {
      409: 'A course is no duplicate of itself. Only the courses that have another id count.',
    });
  });

  test('throws the DuplicateTitleError in the repository, where no request can slip past it', async ({ courses }) => {
    const DuplicateTitleError = await load(
      'src/courses/errors.ts',
      'DuplicateTitleError',
      'Make it a class that extends `Error`.',
    );
    const add = (request) => courses.add(request);
    const replace = async () => {
      const { id } = await courses.add(aCourse());
      return (request) => courses.replace(id, request);
    };
    const races = {
      'two `add` calls': [add, add],
      'two `replace` calls': [await replace(), await replace()],
      'an `add` and a `replace`': [add, await replace()],
      'a `replace` and an `add`': [await replace(), add],
    };

    for (const [name, writes] of Object.entries(races)) {
      const request = aCourse();

      const results = await Promise.allSettled(writes.map(async (write) => write(request)));

      const refusals = results.filter(({ reason }) => reason instanceof DuplicateTitleError);
      const advice = lines(
        `Of ${name} at once with one title, exactly one must throw a \`DuplicateTitleError\`.`,
        results.every(({ status }) => status === 'fulfilled') &&
          'Neither threw. The repository itself must check the title and store the course, with no `await` between.',
      );
      expect(refusals.length, advice).toBe(1);
    }
  });

  test('answers 409 to one of two requests that want a title at once', async ({ courses }) => {
    const ids = [(await courses.add(aCourse())).id, (await courses.add(aCourse())).id];
    const writes = {
      add: (api, _id, request) => api.post('/api/courses', request),
      replace: (api, id, request) => api.put(`/api/courses/${id}`, request),
    };

    for (const [method, write] of Object.entries(writes)) {
      const wait = overlapping(2);
      const api = await serve(intercepted(courses, (called) => called === method && wait()));
      const request = aCourse();

      const responses = await Promise.all(ids.map((id) => write(api, id, request)));

      const [winner, loser] = responses.sort((one, other) => one.status - other.status);
      expect(winner).toHaveStatus('2xx');
      expect(loser).toBeProblem(409, duplicate);
    }
  });

  test('answers 503 with Retry-After when the store is unavailable', async ({ courses }) => {
    const api = await inAnOutage(courses);

    for (const [name, request] of Object.entries(courseRequests(api, anId()))) {
      if (name.startsWith('POST')) continue;
      const response = await request();

      expect(response).toBeProblem(503, {
        500: 'The repository threw a `StorageUnavailableError`. It must be answered with 503, before it comes to the handler that answers everything.',
      });
      const advice = `${name} is safe to send again, so its 503 needs Retry-After, as a whole number of seconds. It has ${response.headers['retry-after'] ?? 'none'}.`;
      expect(response.headers['retry-after'] ?? '', advice).toMatch(/^\d+$/);
    }
  });

  test("lets POST's own handler answer first, with no Retry-After", async ({ courses }) => {
    const api = await inAnOutage(courses);

    const response = await api.post('/api/courses', aCourse());

    expect(response).toBeProblem(503);
    const advice =
      "This 503 has Retry-After, which invites a retry that could create the course twice. A handler in the endpoint's `onError` must answer it without that header.";
    expect(response.headers['retry-after'], advice).toBeUndefined();
  });

  test('passes every other error on to the last handler', alreadyTrue, async ({ courses }) => {
    const api = await serve(failing(courses, aFault()));
    const advice =
      'The repository threw a plain `Error`, and a handler took it for its own. Each must answer only its own class of error, and pass the rest to `next(error)`.';
    const slips = {
      409: advice,
      503: advice,
    };

    for (const request of Object.values(courseRequests(api, anId()))) expect(await request()).toBeProblem(500, slips);
  });
});
