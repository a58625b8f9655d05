import { aCourse, anId, describe, expect, intercepted, overlapping, serve, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';

const slips = { 400: "The group's filter took this for a course. Since 8.3 it must let longer paths through." };
const move = (api, { id }, name) => api.post(`/api/courses/${id}/${name}`);
const statusOf = async (api, { id }) => (await api.get(`/api/courses/${id}`)).body?.status;

async function aCourseAfter(api, courses, names) {
  const course = await courses.add(aCourse());
  for (const name of names) expect(await move(api, course, name)).toHaveStatus(200, slips);
  return course;
}

describe('9.2 Give courses a life cycle', () => {
  test('a new course is a draft, whatever the request says', async ({ api }) => {
    const { body } = await api.post('/api/courses', aCourse({ status: 'published' }));

    expect(body?.status, 'A course needs a `status`: in the model, in `add`, and in the response.').toBe('draft');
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
      expect(await statusOf(api, course), 'The new status was not stored. The repository hands out copies.').toBe(
        status,
      );
    }
    expect(await statusOf(api, other), 'Another course was changed.').toBe('draft');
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

  test('PUT and PATCH leave the status alone', async ({ api, courses }) => {
    const course = await aCourseAfter(api, courses, ['publish']);

    expect(await api.put(`/api/courses/${course.id}`, aCourse({ status: 'draft' }))).toHaveStatus(204);
    expect(await api.patch(`/api/courses/${course.id}`, { status: 'archived' })).toHaveStatus(200);

    expect(await statusOf(api, course), 'Only a move may change the status. Keep it out of the request schemas.').toBe(
      'published',
    );
  });

  test('of two requests at once, one publishes', async ({ courses }) => {
    const course = await courses.add(aCourse());
    const api = await serve(intercepted(courses, overlapping(2)));

    const responses = await Promise.all([move(api, course, 'publish'), move(api, course, 'publish')]);

    const misread =
      '`undefined` from `setStatus` can also mean that the status was not `from`. Look the course up to tell a 422 from a 404.';
    expect(
      responses.map(({ status }) => status),
      misread,
    ).not.toContain(404);
    const advice = 'One request must win. Let `setStatus(id, from, to)` compare and change in one step.';
    expect(responses.map(({ status }) => status).toSorted(), advice).toEqual([200, 422]);
    const setStatus = await courses.setStatus?.(course.id, 'published', 'archived');
    expect(setStatus?.status, 'The repository needs `setStatus(id, from, to)`, which gives the changed course.').toBe(
      'archived',
    );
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
