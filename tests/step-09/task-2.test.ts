import { lines, show } from '../support/failure.ts';
import { aCourse, anId, describe, expect, intercepted, overlapping, serve, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';
import { refusedFields } from '../support/slips/filter.ts';
import { whyFieldIsMissing } from '../support/slips/storing.ts';

const slips = {
  400: (response) =>
    refusedFields(response).includes('title') &&
    'A filter checked this request as a course. Since 8.3, it must let longer paths through.',
  404: whyMoveRefused,
  422: whyMoveRefused,
};
const move = (api, { id }, name, body) => api.post(`/api/courses/${id}/${name}`, body);
const statusOf = async (api, { id }) => (await api.get(`/api/courses/${id}`)).body?.status;

const setStatusIn = ({ calls }) => calls.find(({ name }) => name === 'courses.setStatus');

function whyMoveRefused(response) {
  const call = setStatusIn(response);
  if (!call) return 'This move is legal, and `courses.setStatus` was not called for it.';
  const [, , , id, name] = response.exchange.request.path.split('/');
  const wanted = [id, ...(name === 'publish' ? ['draft', 'published'] : ['published', 'archived'])];
  if (wanted.some((value, index) => call.args[index] !== value))
    return `This move is legal. \`setStatus\` takes the id, then '${wanted[1]}', then '${wanted[2]}'. It was given ${call.args.map((value) => show(value, 40)).join(', ')}.`;
  return call.result
    ? '`setStatus` gave the changed course, and the move was refused all the same. Look at the condition that chooses the answer.'
    : 'This move is legal, and `setStatus` was given the right arguments. It gave nothing back, so look at its comparison, and at what it returns.';
}

/** For an illegal move that was answered with 200. */
function whyMoveAllowed(response, from) {
  const call = setStatusIn(response);
  if (!call) return '`courses.setStatus` was not called for it.';
  if (!call.result) return '`setStatus` gave `undefined`, and the answer must depend on that.';
  return call.args[1] === from
    ? `\`setStatus\` was given the course's own status as \`from\`, which always matches. It needs the one that the move starts from.`
    : `\`setStatus\` was given ${show(call.args[1])} as \`from\`, and gave the course all the same. It must compare first.`;
}

async function aCourseAfter(api, courses, names) {
  const course = await courses.add(aCourse());
  for (const name of names) expect(await move(api, course, name)).toHaveStatus(200, slips);
  return course;
}

describe('9.2 Give courses a life cycle', () => {
  test('a new course is a draft, whatever the request says', async ({ api, courses }) => {
    const response = await api.post('/api/courses', aCourse({ status: 'published' }));

    const advice = "A new course must have the `status` 'draft', whatever the request says.";
    // The body of a problem has a `status` too, which would be mistaken for that of the course.
    if (response.status >= 400) expect(response).toHaveStatus(201);
    expect(response.body?.status, lines(advice, whyFieldIsMissing(response, 'status'))).toBe('draft');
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
      const call = setStatusIn(response);
      const given = call?.result?.status;
      const cause =
        given === status
          ? '`setStatus` gave the changed course, and the answer is not made from that.'
          : given && `\`setStatus\` was asked for ${show(call.args[2])}, and gave a course that is ${show(given)}.`;
      expect(response.body, lines('The answer must show the course as it is after the move.', cause)).toMatchObject({
        id: course.id,
        status,
      });
      const advice = lines(
        'The answer showed the new status, but it was not stored.',
        call
          ? '`setStatus` must put the changed course into the repository, and not only give it back.'
          : '`courses.setStatus` was not called, and what `find` and `list` give is a copy.',
      );
      expect(await statusOf(api, course), advice).toBe(status);
      const stored = await courses.find(course.id);
      expect(response).toShowCourse({ ...course, updatedAt: stored.updatedAt });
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
        200: lines(`This course is ${from}, so it cannot become ${to}.`, whyMoveAllowed(response, from)),
        404: 'The course exists. `setStatus` also gives `undefined` when the status is not `from`, so that alone does not mean 404.',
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
    const advice = 'Only a move may change the status. PUT and PATCH must keep it, whether or not the body has one.';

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
      lines(
        'Of two calls at once, exactly one must give the course.',
        winners.length === 2 && 'Both did. `setStatus` must compare and change in one step, with no `await` between.',
      ),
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
        'The course exists, and one request got a 404. `undefined` from `setStatus` can also mean that the status was not `from`.';
      expect(statuses, misread).not.toContain(404);
      const advice =
        'Exactly one request must win. What decides that is `setStatus(id, from, to)`, which must compare and change in one step.';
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
