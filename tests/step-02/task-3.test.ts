import { show } from '../support/failure.ts';
import { aCourse, alreadyTrue, anId, describe, expect, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';
import { whyFound, whyNotFound } from '../support/slips/lookups.ts';
import { expectNoTypeErrors } from '../support/types.ts';

const LIST = 'GET /api/courses';
const GET_ONE = 'GET /api/courses/{id}';
const asBefore = 'In the group, the endpoint must behave as it did before.';

describe('2.3 Group the routes and type their results', () => {
  test('lists both endpoints in the OpenAPI document, tagged Courses', async ({ api }) => {
    for (const name of [LIST, GET_ONE]) {
      const { declared } = await documented(api, name);

      const advice = `${name} must have the tag \`Courses\`, in just these letters. The \`tags\` of its group are ${show(declared.tags)}.`;
      expect(declared.tags ?? [], advice).toContain('Courses');
    }
  });

  test('documents the path parameter id', async ({ api }) => {
    const operation = await documented(api, GET_ONE);

    expect(operation.parametersIn('path'), 'The document must name the parameter.').toEqual(['id']);
  });

  test('declares the 200 of the list, with a schema that its body fits', async ({ api, courses }) => {
    const operation = await documented(api, LIST);
    expect(await api.get('/api/courses')).toListCourses([], { advice: asBefore });
    const stored = [await courses.add(aCourse()), await courses.add(aCourse())];

    const response = await api.get('/api/courses');

    expect(response).toListCourses(stored, { advice: asBefore });
    expect(await api.get('/api/courses/')).toListCourses(stored, { advice: asBefore });
    await operation.expectToDescribe(response);
  });

  test('declares the 200 and the 404 of one course, with schemas that their bodies fit', async ({ api, courses }) => {
    const operation = await documented(api, GET_ONE);
    await courses.add(aCourse());
    const course = await courses.add(aCourse());
    await courses.add(aCourse());

    const found = await api.get(`/api/courses/${course.id}`);
    expect(found).toHaveStatus(200, { 404: whyNotFound });
    expect(found).toShowCourse(course);
    await operation.expectToDescribe(found);

    const missing = await api.get(`/api/courses/${anId()}`);
    expect(missing).toBeProblem(404, { 200: whyFound });
    await operation.expectToDescribe(missing);
    expect(await api.get('/api/courses/not-a-uuid')).toBeProblem(404, { 400: asBefore });
  });

  test('has no type errors in src/', alreadyTrue, expectNoTypeErrors);
});
