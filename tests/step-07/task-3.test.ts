import { aCourse, aFault, alreadyTrue, describe, expect, failing, hex, load, serve, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';

const duplicate = {
  201: 'Another course has this title, in some letter case. The repository must throw a `DuplicateTitleError`.',
  204: 'Another course has this title. `replace` must throw a `DuplicateTitleError` too.',
  500: 'No handler answered this error. Yours must be mounted before the one from 7.1, which answers everything.',
};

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

      expect(response).toBeProblem(409, duplicate);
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

  test('lets a course keep its own title', alreadyTrue, async ({ api, courses }) => {
    const { id, title } = await courses.add(aCourse());

    expect(await api.put(`/api/courses/${id}`, aCourse({ title: title.toUpperCase() }))).toHaveStatus(204, {
      409: 'A course is no duplicate of itself. Compare it only with those that have another id.',
    });
  });

  test('throws the DuplicateTitleError in the repository, where no request can slip past it', async ({ courses }) => {
    const DuplicateTitleError = await load(
      'src/courses/errors.ts',
      'DuplicateTitleError',
      'Make it a class that extends `Error`.',
    );
    const request = aCourse();

    const results = await Promise.allSettled([courses.add(request), courses.add(request)]);

    const refusals = results.filter(({ reason }) => reason instanceof DuplicateTitleError);
    const advice =
      'Of two `add` calls at once with one title, one must throw a `DuplicateTitleError`. Check and store with no `await` between.';
    expect(refusals.length, advice).toBe(1);
  });

  test('answers 503 with Retry-After when the store is unavailable', async ({ courses }) => {
    const api = await inAnOutage(courses);

    const response = await api.get('/api/courses');

    expect(response).toBeProblem(503, {
      500: 'No handler answered the `StorageUnavailableError` before the one from 7.1 did.',
    });
    expect(response.headers['retry-after'] ?? '', 'Retry-After must be a whole number of seconds.').toMatch(/^\d+$/);
  });

  test("lets POST's own handler answer first, with no Retry-After", async ({ courses }) => {
    const api = await inAnOutage(courses);

    const response = await api.post('/api/courses', aCourse());

    expect(response).toBeProblem(503);
    const advice =
      'The global handler answered, and invites a retry that could create the course twice. Give the endpoint an `onError`.';
    expect(response.headers['retry-after'], advice).toBeUndefined();
  });

  test('passes every other error on to the last handler', alreadyTrue, async ({ courses }) => {
    const api = await serve(failing(courses, aFault()));
    const advice =
      'A handler answered an error that is not its own. Test with `instanceof`, and pass the rest to `next(error)`.';
    const slips = {
      409: advice,
      503: advice,
      404: '`next()` says that all is well. Pass the error on with `next(error)`.',
    };

    expect(await api.get('/api/courses')).toBeProblem(500, slips);
    expect(await api.post('/api/courses', aCourse())).toBeProblem(500, slips);
  });
});
