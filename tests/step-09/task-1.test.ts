import {
  aChangeTo,
  aCourse,
  aFault,
  anId,
  aText,
  describe,
  expect,
  failing,
  hex,
  load,
  test,
} from '../support/index.ts';
import { documented } from '../support/openapi.ts';

async function serviceOn(courses) {
  const CourseService = await load(
    'src/courses/service.ts',
    'CourseService',
    'It is a class that takes the repository.',
  );
  const service = new CourseService(courses);
  for (const name of ['get', 'create', 'update', 'remove']) {
    expect(typeof service[name], `\`CourseService\` needs the method \`${name}\`.`).toBe('function');
  }
  return service;
}

/** What a call gives, or else what it throws. */
const settled = (promise) => promise.catch((error) => ({ threw: String(error) }));

async function slugFor(api, title) {
  const response = await api.post('/api/courses', aCourse({ title }));
  expect(response).toHaveStatus(201);
  expect(typeof response.body.slug, 'A course needs a `slug`: in the model, in `add`, and in the response.').toBe(
    'string',
  );
  return response.body.slug;
}

describe('9.1 Move the rules into a service', () => {
  test('the service creates, reads, updates and removes a course, with no HTTP', async ({ courses }) => {
    const service = await serviceOn(courses);
    const request = aCourse();
    const { level } = aChangeTo(request);

    const created = await service.create(request);
    expect(created, '`create` must give `succeeded(course)`.').toMatchObject({ ok: true, value: request });
    const { id } = created.value;

    expect(await service.get(id), '`get` must give `succeeded(course)`.').toMatchObject({ ok: true, value: { id } });
    expect(
      await service.update(id, { level }),
      '`update` must merge the changes in, and give `succeeded(course)`.',
    ).toMatchObject({ ok: true, value: { ...request, level } });
    expect(await service.remove(id), '`remove` must give `succeeded(undefined)`.').toMatchObject({ ok: true });
    expect((await courses.list()).length, 'The service must work on the repository that it was given.').toBe(0);
  });

  test('it returns not-found for an unknown id', async ({ courses }) => {
    const service = await serviceOn(courses);

    for (const name of ['get', 'update', 'remove']) {
      const advice = `For an unknown id, \`${name}\` must return \`failed('not-found', …)\`.`;
      expect(await settled(service[name](anId(), name === 'update' ? aCourse() : undefined)), advice).toMatchObject({
        ok: false,
        kind: 'not-found',
      });
    }
  });

  test('it returns duplicate-title, and does not throw it', async ({ courses }) => {
    const service = await serviceOn(courses);
    const { title } = await courses.add(aCourse());
    const { id } = await courses.add(aCourse());
    const advice =
      "must catch the `DuplicateTitleError`, and return `failed('duplicate-title', …)`. A `try` catches a rejection only if you `await` inside it.";

    expect(await settled(service.create(aCourse({ title }))), `\`create\` ${advice}`).toMatchObject({
      ok: false,
      kind: 'duplicate-title',
    });
    expect(await settled(service.update(id, { title })), `\`update\` ${advice}`).toMatchObject({
      ok: false,
      kind: 'duplicate-title',
    });
  });

  test('it lets an unexpected error through', async ({ courses }) => {
    const fault = aFault();
    const service = await serviceOn(failing(courses, fault));

    expect(
      await settled(service.create(aCourse())),
      'The service swallowed an error that is no duplicate. Throw it again.',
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

  test('a course gets a slug from its title, with accents or in any script', async ({ api }) => {
    const word = hex(8);
    const advice = 'Make the slug with `slugOf(title)`.';

    expect(await slugFor(api, `Café APIs: ${word}!`), advice).toBe(`cafe-apis-${word}`);
    expect(await slugFor(api, `数据库 Основы ${word}`), advice).toBe(`数据库-основы-${word}`);
    const operation = await documented(api, 'POST /api/courses');
    await operation.expectToDescribe(await api.post('/api/courses', aCourse()));
  });

  test('slugs are unique, and stay when the title changes', async ({ api, courses }) => {
    const word = hex(8);
    const slugs = [];
    for (const title of [`C ${word}`, `C++ ${word}`, `C# ${word}`, '???', '!!!']) slugs.push(await slugFor(api, title));
    expect(
      new Set(slugs).size,
      `Different titles can give one slug. Add something when it is taken: these got ${slugs.join(', ')}.`,
    ).toBe(slugs.length);

    const [{ id }] = await courses.list();
    expect(await api.put(`/api/courses/${id}`, aCourse())).toHaveStatus(204);

    expect(
      (await api.get(`/api/courses/${id}`)).body.slug,
      'A slug stays when the title changes, or links to it would break.',
    ).toBe(slugs[0]);
  });
});
