import { aCourse, anId, describe, expect, intercepted, overlapping, serve, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';

const slips = { 400: "The group's filter took this for a course. Since 8.3 it must let longer paths through." };
const move = (api, { id }, name, body) => api.post(`/api/courses/${id}/${name}`, body);
const statusOf = async (api, { id }) => (await api.get(`/api/courses/${id}`)).body?.status;

async function aCourseAfter(api, courses, names) {
  const course = await courses.add(aCourse());
  for (const name of names) expect(await move(api, course, name)).toHaveStatus(200, slips);
  return course;
}

describe('9.2 Give courses a life cycle', () => {
  test('a new course is a draft, whatever the request says', async ({ api, courses }) => {
    const { body } = await api.post('/api/courses', aCourse({ status: 'published' }));

    const advice = 'A course needs a `status`: in the model, in `add`, and in the response.';
    expect(body?.status, advice).toBe('draft');
    expect((await courses.add(aCourse())).status, advice).toBe('draft');
  });

  test('publish and archive move it on, and answer with the course', async ({ api, courses }) => {
    const other = await courses.add(aCourse());
    const course = await courses.add(aCourse());

    for (const [name, status] of [
      ['publish', 'published'],
      ['archive', 'archived'],
    ]) {
      const response = await move(api, course, name);

      expect(response).toHaveStatus(200, slips);
      expect(response.body, 'The answer must show the course as it is after the move.').toMatchObject({
        id: course.id,
        status,
      });
      const stored = await courses.find(course.id);
      expect(response).toShowCourse({ ...course, updatedAt: stored.updatedAt });
      expect(await statusOf(api, course), 'The new status was not stored. The repository hands out copies.').toBe(
        status,
      );
    }
    expect(await courses.find(other.id), 'Another course was changed.').toEqual(other);
    expect(
      (await api.get('/api/courses')).body.map(({ status }) => status),
      'The list must still have every course, each with its status.',
    ).toEqual(['draft', 'archived']);
  });

  test('an illegal move is a 422 that names both states', async ({ api, courses }) => {
    const illegal = [
      [[], 'archive', 'draft', 'archived'],
      [['publish'], 'publish', 'published', 'published'],
      [['publish', 'archive'], 'publish', 'archived', 'published'],
      [['publish', 'archive'], 'archive', 'archived', 'archived'],
    ];

    for (const [earlier, name, from, to] of illegal) {
      const course = await aCourseAfter(api, courses, earlier);

      const response = await move(api, course, name);

      expect(response).toBeProblem(422, {
        200: `This course is ${from}, so it cannot become ${to}.`,
        404: 'The course exists. When `setStatus` gives `undefined`, look the course up to find out why.',
      });
      for (const state of [from, to])
        expect(
          String(response.body.detail),
          `\`detail\` must name both states: ${from} and ${to}. It is ${JSON.stringify(response.body.detail)}.`,
        ).toContain(state);
      expect(await statusOf(api, course), 'The move was refused, and the status changed all the same.').toBe(from);
    }
  });

  test('no request body sets the status, and PUT and PATCH keep it', async ({ api, courses }) => {
    const advice = 'Only a move may change the status. Keep it out of the request schemas, and let `replace` keep it.';

    for (const [status, earlier, wanted] of [
      ['draft', [], 'published'],
      ['published', ['publish'], 'archived'],
      ['archived', ['publish', 'archive'], 'draft'],
    ]) {
      const course = await aCourseAfter(api, courses, earlier);
      for (const method of ['put', 'patch']) {
        for (const body of [aCourse(), aCourse({ status: wanted })]) {
          expect(await api[method](`/api/courses/${course.id}`, body)).toHaveStatus('2xx');

          expect((await courses.find(course.id)).status, advice).toBe(status);
        }
      }
    }
    const draft = await courses.add(aCourse());
    await move(api, draft, 'publish', { status: 'archived', to: 'archived' });
    expect((await courses.find(draft.id)).status, 'The body of a move must not choose the status.').not.toBe(
      'archived',
    );
  });

  test('setStatus compares and changes in one step', async ({ courses }) => {
    expect(typeof courses.setStatus, 'The repository needs `setStatus(id, from, to)`.').toBe('function');
    const course = await courses.add(aCourse());

    expect(
      await courses.setStatus(anId(), 'draft', 'published'),
      'For an unknown id, `setStatus` must give `undefined`.',
    ).toBeUndefined();
    const refusal =
      '`setStatus` must compare and change in one step. If the status is not `from`, it changes nothing, and gives `undefined`.';
    expect(await courses.setStatus(course.id, 'published', 'archived'), refusal).toBeUndefined();
    expect(await courses.list(), refusal).toEqual([course]);

    const results = await Promise.all([1, 2].map(() => courses.setStatus(course.id, 'draft', 'published')));

    const winners = results.filter((result) => result !== undefined);
    expect(
      winners.length,
      'Of two calls at once, one must win. Let `setStatus` compare and change in one step, with no `await` between.',
    ).toBe(1);
    expect(winners[0], '`setStatus` must give the changed course.').toMatchObject({
      id: course.id,
      status: 'published',
    });
    expect(await courses.setStatus(course.id, 'draft', 'published'), refusal).toBeUndefined();
  });

  test('of two requests at once, one makes the move', async ({ api, courses }) => {
    for (const [name, earlier] of [
      ['publish', []],
      ['archive', ['publish']],
    ]) {
      const course = await aCourseAfter(api, courses, earlier);
      const slow = await serve(intercepted(courses, overlapping(2)));

      const responses = await Promise.all([move(slow, course, name), move(slow, course, name)]);

      const statuses = responses.map(({ status }) => status).toSorted();
      const misread =
        '`undefined` from `setStatus` can also mean that the status was not `from`. Look the course up to tell a 422 from a 404.';
      expect(statuses, misread).not.toContain(404);
      const advice = 'One request must win. Let `setStatus(id, from, to)` compare and change in one step.';
      expect(statuses, advice).toEqual([200, 422]);
    }
  });

  test('both moves are documented, with their 404 and 422', async ({ api, courses }) => {
    const course = await courses.add(aCourse());

    for (const name of ['publish', 'archive']) {
      const operation = await documented(api, `POST /api/courses/{id}/${name}`);
      const unknown = await move(api, { id: anId() }, name);

      expect(unknown).toBeProblem(404, { 422: 'No course has this id.' });
      for (const response of [unknown, await move(api, course, name), await move(api, course, name)])
        await operation.expectToDescribe(response);
    }
  });
});
