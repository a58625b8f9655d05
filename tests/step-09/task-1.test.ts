import { holdsOnly, serviceOn, watchService } from '../support/course-service.ts';
import { lines } from '../support/failure.ts';
import {
  aChangeTo,
  aCourse,
  addMany,
  aFault,
  alreadyTrue,
  anId,
  aText,
  describe,
  expect,
  failing,
  hex,
  intercepted,
  load,
  serve,
  test,
} from '../support/index.ts';
import { documented } from '../support/openapi.ts';
import { ask, failingRequests, requestsFor } from '../support/request-table.ts';
import { whyFound } from '../support/slips/lookups.ts';
import { describeOutcome } from '../support/slips/outcome.ts';
import { whyFieldIsMissing, whyNotRemoved, whyNotStored } from '../support/slips/storing.ts';
import { expectSlugsToStayUnique } from '../support/store-rules/slugs.ts';

/** What a call gives, or else what it throws. A bug in the code is thrown on, so that the failure shows its line. */
const settled = (promise) =>
  promise.catch((error) => {
    if (error instanceof TypeError || error instanceof ReferenceError) throw error;
    return { threw: String(error) };
  });

function expectOutcome(given, wanted, advice) {
  expect(given, lines(advice, describeOutcome(given))).toMatchObject(wanted);
}

async function slugFor(api, title) {
  const response = await api.post('/api/courses', aCourse({ title }));
  expect(response).toHaveStatus(201);
  const advice = lines('A course needs a `slug`, which is a text.', whyFieldIsMissing(response, 'slug'));
  expect(typeof response.body.slug, advice).toBe('string');
  return response.body.slug;
}

describe('9.1 Move the rules into a service', () => {
  test('the service creates, reads, updates and removes a course, with no HTTP', async ({ courses }) => {
    const service = await serviceOn(courses);
    const request = aCourse();
    const { level } = aChangeTo(request);

    const created = await service.create(request);
    expectOutcome(created, { ok: true, value: request }, '`create` must give `succeeded(course)`.');
    const { id } = created.value;

    expectOutcome(await service.get(id), { ok: true, value: { id } }, '`get` must give `succeeded(course)`.');
    expectOutcome(
      await service.update(id, { level }),
      { ok: true, value: { ...request, level } },
      '`update` must change the fields that it is given, keep the others, and give `succeeded(course)`.',
    );
    const whole = { ...aChangeTo(request), description: '' };
    expectOutcome(await service.update(id, whole), { value: whole }, '`update` must take all fields too.');
    expect(await courses.find(id), '`update` must store the changes.').toMatchObject(whole);
    const removed = await service.remove(id);
    expect(removed, lines('`remove` must give `succeeded(undefined)`.', describeOutcome(removed))).toEqual({
      ok: true,
    });
    expect(
      (await courses.list()).length,
      'After `remove`, the repository that the service was given must be empty.',
    ).toBe(0);
  });

  test('it returns not-found for an unknown id', async ({ courses }) => {
    const service = await serviceOn(courses);

    for (const name of ['get', 'update', 'remove']) {
      const advice = `For an unknown id, \`${name}\` must return \`failed('not-found', …)\`.`;
      const given = await settled(service[name](anId(), name === 'update' ? aCourse() : undefined));

      expectOutcome(given, { ok: false, kind: 'not-found' }, advice);
    }
  });

  test('it returns duplicate-title, and does not throw it', async ({ courses }) => {
    const service = await serviceOn(courses);
    const { title } = await courses.add(aCourse());
    const { id } = await courses.add(aCourse());

    for (const [name, ...args] of [
      ['create', aCourse({ title })],
      ['update', id, { title }],
    ]) {
      const given = await settled(service[name](...args));

      const advice = lines(
        `For a title that is taken, \`${name}\` must return \`failed('duplicate-title', …)\`.`,
        given?.threw &&
          "The repository's error can be caught only by a `try` that has the call, and its `await`, inside it.",
      );
      expectOutcome(given, { ok: false, kind: 'duplicate-title' }, advice);
    }
  });

  test('it returns not-found for a course that is deleted at the last moment', async ({ courses }) => {
    const { id } = await courses.add(aCourse());
    const late = await serviceOn(intercepted(courses, (method) => method === 'replace' && courses.remove(id)));

    expect(
      await settled(late.update(id, aCourse())),
      'The course was deleted just before `replace`, which gave `undefined`. That is `not-found` too.',
    ).toMatchObject({ ok: false, kind: 'not-found' });
  });

  test('it lets an unexpected error through', async ({ courses }) => {
    const [fault, { id }] = [aFault(), await courses.add(aCourse())];
    const broken = await serviceOn(failing(courses, fault));
    const readOnly = await serviceOn(
      intercepted(courses, (method) => /replace|remove/.test(method) && Promise.reject(fault)),
    );
    const calls = [
      [broken, 'create', aCourse()],
      [broken, 'get', id],
      [broken, 'update', id, aCourse()],
      [readOnly, 'update', id, aCourse()],
      [readOnly, 'remove', id],
    ];

    for (const [service, name, ...args] of calls)
      expect(
        await settled(service[name](...args)),
        `The repository threw an error that is no duplicate, so \`${name}\` must throw that same error.`,
      ).toEqual({ threw: String(fault) });
  });

  test('toProblem gives each kind of failure its status', async () => {
    const toProblem = await load('src/errors/failures.ts', 'toProblem', 'It turns a failure into a problem.');

    for (const [kind, status] of [
      ['not-found', 404],
      ['duplicate-title', 409],
    ]) {
      const message = aText(12);
      expect(
        toProblem({ ok: false, kind, message }),
        `\`${kind}\` must become \`problem(${status}, message)\`.`,
      ).toMatchObject({ status, body: { detail: message } });
    }
  });

  test('the routes reach the repository only through the service', async ({ courses }) => {
    const { id } = await courses.add(aCourse());
    const { api, bypasses } = await watchService(courses);

    for (const [method, path, body, status] of [['GET', '/api/courses', undefined, 200], ...requestsFor(id)]) {
      expect(await ask(api, method, path, body)).toHaveStatus(status);

      expect(bypasses, `This ${method} route calls the repository itself. Let it call the service.`).toEqual([]);
    }
  });

  test('the service searches and pages the list', async ({ courses }) => {
    await addMany(courses, 2, { level: 'beginner' });
    const [wanted] = await addMany(courses, 3, { level: 'advanced' });
    const { api, results } = await watchService(courses);

    const response = await api.get('/api/courses?level=advanced&sort=-createdAt&page=3&pageSize=1');

    expect(response).toListCourses([wanted]);
    expect(response.headers['x-total-count'], 'X-Total-Count must still count every match.').toBe('3');
    expect(response.headers.link ?? '', 'The list must still have its Link header.').toContain('prev');
    expect(
      holdsOnly(results, wanted.id),
      'Nothing that the service returned holds just the course of this page. The service must search, and give back the page.',
    ).toBe(true);
  });

  test('a success is answered as before', alreadyTrue, async ({ api, courses }) => {
    const created = await api.post('/api/courses', aCourse());
    const [course] = await courses.list();
    expect(course, lines('POST must still store the course.', whyNotStored(created, 'add'))).toBeDefined();
    const path = `/api/courses/${course.id}`;

    expect(created.headers.location ?? '', "POST must still send the course's Location.").toContain(path);
    for (const response of [created, await api.get(path)]) expect(response).toShowCourse(course);
    for (const method of ['PUT', 'PATCH']) {
      const change = aChangeTo(course);
      const response = await ask(api, method, path, change);

      const stored = await courses.find(course.id);
      const cause = whyNotStored(response, 'replace', { before: course });
      expect(stored, lines(`${method} must still store the changes.`, cause)).toMatchObject(change);
      if (method === 'PATCH') expect(response).toShowCourse(stored);
    }
    const removal = await api.delete(path);
    expect(await courses.list(), lines('DELETE must still remove the course.', whyNotRemoved(removal))).toEqual([]);
  });

  test('a failure is still a 404 or a 409, and changes nothing', alreadyTrue, async ({ api, courses }) => {
    const requests = await failingRequests(courses);
    const before = await courses.list();

    for (const [method, path, body, status] of requests) {
      const slips = status === 404 ? { 200: whyFound, 204: whyFound } : {};
      expect(await ask(api, method, path, body)).toBeProblem(status, slips);
    }

    expect(await courses.list(), 'A refused request changed the catalog.').toEqual(before);
  });

  test('the routes leave the status of a failure to toProblem', async ({ courses }) => {
    const swapped = { 'not-found': 'duplicate-title', 'duplicate-title': 'not-found' };
    const message = aText(12);
    const { api } = await watchService(courses, ({ kind }) => ({ ok: false, kind: swapped[kind], message }));

    for (const [method, path, body, usual] of await failingRequests(courses)) {
      const { status, body: problem } = await ask(api, method, path, body);

      expect(
        [status, problem?.detail],
        `The check made the service give another failure, and this ${method} route did not pass it on. Its answer must be \`toProblem(outcome)\`, whatever the failure is.`,
      ).toEqual([usual === 404 ? 409 : 404, message]);
    }
  });

  test('the error handler for duplicates is gone, and those for an outage stay', async ({ courses }) => {
    const { title } = await courses.add(aCourse());
    const duplicate = aFault(await courses.add(aCourse({ title })).catch((error) => error));
    const { api } = await watchService(courses, () => Promise.reject(duplicate));

    expect(await api.post('/api/courses', aCourse({ title }))).toBeProblem(500, {
      409: 'The check made the service throw a `DuplicateTitleError`, and an error handler still answers it. Delete that handler.',
    });
    const outage = aFault(new (await load('src/errors/storage.ts', 'StorageUnavailableError'))());
    const away = await serve(failing(courses, outage));
    for (const [method, path, body] of requestsFor(anId())) {
      const response = await ask(away, method, path, body);

      expect(response).toBeProblem(503, {
        500: 'The store is unavailable here, which must still get the 503 of task 7.3.',
      });
      expect('retry-after' in response.headers, 'Only the 503 of POST has no Retry-After, as in 7.3.').toBe(
        method !== 'POST',
      );
    }
  });

  test('a course gets a slug from its title, with accents or in any script', async ({ api, courses }) => {
    const word = hex(8);
    const advice = 'No other course has this slug, so it must be just what `slugOf(title)` gives.';

    expect(await slugFor(api, `Café APIs: ${word}!`), advice).toBe(`cafe-apis-${word}`);
    expect(await slugFor(api, `数据库 Основы ${word}`), advice).toBe(`数据库-основы-${word}`);
    expect(
      (await courses.add(aCourse({ title: '???' }))).slug,
      "The repository's `add` must make the slug, with `slugOf`.",
    ).toBe('course');
    const operation = await documented(api, 'POST /api/courses');
    await operation.expectToDescribe(await api.post('/api/courses', aCourse()));
  });

  test('slugs are unique, and stay when the title changes', async ({ api, courses }) => {
    const word = hex(8);
    const slugs = [];
    for (const title of [`C ${word} 1`, `C ${word} 2`, `C ${word}`, `C++ ${word}`, `C# ${word}`, '???', '!!!'])
      slugs.push(await slugFor(api, title));
    expect(slugs[2], 'This slug was free, so nothing may be added to it.').toBe(`c-${word}`);
    expect(slugs[3], 'A slug that is taken must still be a part of the new one.').toContain(`c-${word}`);
    expect(
      new Set(slugs).size,
      `Different titles can give one slug, and each course must still get its own. These got ${slugs.join(', ')}.`,
    ).toBe(slugs.length);

    const [{ id, title }] = await courses.list();
    for (const method of ['PUT', 'PATCH']) {
      expect(await ask(api, method, `/api/courses/${id}`, aCourse({ slug: hex(8) }))).toHaveStatus('2xx');

      expect(
        (await api.get(`/api/courses/${id}`)).body.slug,
        'A slug stays when the title changes, or links to it would break.',
      ).toBe(slugs[0]);
    }
    expect(
      await slugFor(api, title),
      'A renamed course still has this slug, so it is taken. The stored slugs count, and not the titles.',
    ).not.toBe(slugs[0]);
  });

  test('slugs stay unique while courses come and go', async ({ api, courses }) => {
    await slugFor(api, 'Go');

    await expectSlugsToStayUnique(courses);
  });
});
