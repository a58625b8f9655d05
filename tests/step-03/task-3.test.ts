import { lines } from '../support/failure.ts';
import { aCourse, alreadyTrue, anId, describe, expect, onPurpose, requestFields, test } from '../support/index.ts';
import {
  failOnEmptySlot,
  passedFilter,
  whyBlocked,
  whyLetThrough,
  whyPutPassed,
  whyRefused,
} from '../support/slips/filter.ts';
import { whyNotStored } from '../support/slips/storing.ts';

const blocked = { 400: whyBlocked };
const skipped =
  "The filter ran, and let this invalid POST through to its handler. Work its condition out by hand for 'POST'.";

/** Any other answer will do, since there may be no endpoint for the request. */
function expectNo400(response, explain) {
  expect(response.status, explain(response)).not.toBe(400);
}

describe('3.3 Lift the filter to the group', () => {
  test('refuses an invalid PUT, with or without a PUT handler', async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());

    const response = await api.put(`/api/courses/${id}`, aCourse({ level: 'expert' }));

    // That no route answers a PUT is as it should be, so it must not be given as the cause.
    if (response.status < 400 || response.status === 404 || response.status === 405)
      expect(onPurpose(response)).toHaveStatus(400, { [response.status]: await whyPutPassed(api, response) });
    expect(response).toBeValidationProblem(['level']);
    expect(await api.put(`/api/courses/${anId()}`, {})).toBeValidationProblem(['title', 'level', 'durationMinutes']);

    const empty = await api.put(`/api/courses/${id}`);
    const noBody =
      'A PUT with no body is invalid too, and nothing refused it. The method alone decides whether the filter checks a request.';
    expect(empty.status, noBody).not.toBe(404);
    expect(empty).toBeValidationProblem();
  });

  test('lets a valid PUT pass the filter', alreadyTrue, async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());

    const response = await api.put(`/api/courses/${id}`, aCourse());

    expectNo400(response, whyRefused);
    // It ends in a 404 until task 4.2 adds the handler.
    if (response.status !== 404) expect(response).toHaveStatus('2xx');
  });

  test('still guards POST', alreadyTrue, async ({ api, courses }) => {
    const response = await api.post('/api/courses', aCourse({ durationMinutes: 0 }));

    failOnEmptySlot(response, skipped);
    expect(response).toBeValidationProblem(['durationMinutes'], {
      201: whyLetThrough,
      204: whyLetThrough,
    });
    const empty = await api.post('/api/courses');
    failOnEmptySlot(
      empty,
      'The filter skipped this POST, which has no body. The method alone decides whether it checks a request.',
    );
    expect(empty).toBeValidationProblem();

    const course = aCourse();
    const raw = { ...course, title: ` ${course.title} ` };
    const valid = await api.post('/api/courses', raw);
    expect(valid).toHaveStatus('2xx', { 400: whyRefused });
    const stored = (await courses.list()).map(requestFields);
    const advice = 'Only the valid course may be stored, and in its cleaned form.';
    expect(stored, lines(advice, whyNotStored(valid, 'add', { raw }))).toEqual([course]);
  });

  test('blocks neither reads nor DELETE', alreadyTrue, async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());

    expect(await api.get('/api/courses')).toHaveStatus(200, blocked);
    expect(await api.get(`/api/courses/${id}`)).toHaveStatus(200, blocked);
    expect(await api.send({ method: 'HEAD', url: '/api/courses', headers: {} })).toHaveStatus(200, blocked);
    expectNo400(await api.delete(`/api/courses/${id}`), whyBlocked);
    for (const method of ['OPTIONS', 'PATCH']) expectNo400(await api.raw(method, '/api/courses'), whyBlocked);
    const json = { 'content-type': 'application/json' };
    expectNo400(await api.raw('DELETE', `/api/courses/${anId()}`, '{}', json), whyBlocked);
  });

  test('leaves requests outside the group alone', alreadyTrue, async ({ api }) => {
    const advice = (response) =>
      passedFilter(response)
        ? '`validateCourse` ran for an address outside /api/courses. Add it to the group, not to the app.'
        : 'This address is outside /api/courses, so no filter may refuse it.';

    expectNo400(await api.post('/api/elsewhere', {}), advice);
    expectNo400(await api.put('/api/courses-elsewhere', {}), advice);
  });
});
