import { aCourse, alreadyTrue, describe, expect, hex, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';

const V2 = '/api/v2/courses';

describe('14.1 Add version 2', () => {
  test('the list of version 2 is an envelope', async ({ api, courses }) => {
    await courses.add(aCourse({ level: 'beginner' }));
    const added = [];
    while (added.length < 5) added.push(await courses.add(aCourse({ level: 'advanced' })));
    const operation = await documented(api, `GET ${V2}`);

    for (const [page, hasPreviousPage, hasNextPage] of [
      [1, false, true],
      [2, true, true],
      [3, true, false],
    ]) {
      const response = await api.get(`${V2}?level=advanced&pageSize=2&page=${page}`);

      expect(response).toHaveStatus(200);
      const { items, ...facts } = response.body;
      expect(
        items?.map(({ id }) => id),
        '`items` must hold the page.',
      ).toEqual(added.slice(page * 2 - 2, page * 2).map(({ id }) => id));
      expect(facts, `The envelope of page ${page} is wrong. Round \`totalPages\` up.`).toMatchObject({
        page,
        pageSize: 2,
        totalCount: 5,
        totalPages: 3,
        hasPreviousPage,
        hasNextPage,
      });
      await operation.expectToDescribe(response);
    }
  });

  test('an empty list has no pages, and the envelope shows the size that was used', async ({ api }) => {
    const response = await api.get(`${V2}?pageSize=999`);

    expect(response).toHaveStatus(200);
    expect(response.body, 'The envelope of an empty list is wrong.').toMatchObject({
      items: [],
      page: 1,
      pageSize: 100,
      totalCount: 0,
      totalPages: 0,
      hasPreviousPage: false,
      hasNextPage: false,
    });
  });

  test('version 1 is unchanged', alreadyTrue, async ({ api, courses }) => {
    const course = await courses.add(aCourse());

    const response = await api.get('/api/courses');

    expect(response).toListCourses([course]);
    expect(response.body[0]._links.self.href, 'The links of version 1 must stay in version 1.').toContain(
      `/api/courses/${course.id}`,
    );
  });

  test('version 2 has every other endpoint, on the same courses, and its links stay in version 2', async ({ api }) => {
    const created = await api.post(V2, aCourse());
    expect(created).toHaveStatus(201);
    const path = `${V2}/${created.body.id}`;
    const lesson = await api.post(`${path}/lessons`, { title: hex(8), durationMinutes: 5 });
    expect(lesson).toHaveStatus(201);

    for (const address of [
      created.headers.location,
      lesson.headers.location,
      ...Object.values(created.body._links).map(({ href }) => href),
    ]) {
      expect(
        String(address),
        `${address} leads out of version 2. Build every address from the group's prefix.`,
      ).toContain(path);
    }
    expect(await api.patch(path, { description: '' })).toHaveStatus(200);
    expect(await api.post(`${path}/publish`)).toHaveStatus(200);
    expect(await api.raw('PUT', `${path}/syllabus`, '%PDF-1.7', { 'content-type': 'application/pdf' })).toHaveStatus(
      204,
    );
    expect(
      (await api.get(`/api/courses/${created.body.id}`)).body.status,
      'Both versions must work on the same courses.',
    ).toBe('published');
    expect(await api.delete(path)).toHaveStatus(204);
  });

  test('version 2 checks the token and the body, and its document says so', async ({ api }) => {
    const advice = 'Version 2 is open to all. Give each group the same filters, from one function.';

    expect(await api.post(V2, aCourse(), { authorization: undefined })).toBeProblem(401, { 201: advice });
    expect(await api.post(V2, aCourse({ title: '' }))).toBeValidationProblem(['title']);
    expect(
      (await documented(api, `POST ${V2}`)).declared.security,
      'In the document, POST /api/v2/courses needs no token. Call `documentBearer` for this prefix too.',
    ).toBeDefined();
  });
});
