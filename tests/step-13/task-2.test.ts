import { sqlCourses } from '../support/database.ts';
import { aCourse, describe, expect, hex, serve, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';

const typeOf = ({ headers }) => headers['content-type']?.split(';')[0];
const get = (api, { id }, accept, headers) => api.get(`/api/courses/${id}`, { accept, ...headers });

describe('13.2 Negotiate the format, and redirect', () => {
  test('Accept chooses between JSON, HTML and text', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const choices = [
      ['text/html', 'text/html'],
      ['text/plain', 'text/plain'],
      ['text/html;q=0.2, application/json;q=0.5, text/plain;q=0.9', 'text/plain'],
      ['application/json', 'application/json'],
      ['*/*', 'application/json'],
      [undefined, 'application/json'],
    ];

    for (const [accept, type] of choices) {
      const response = await get(api, course, accept);

      expect(response).toHaveStatus(200);
      expect(
        typeOf(response),
        'This is the wrong type for this Accept header. Let `req.accepts` choose, with JSON first in its list.',
      ).toBe(type);
      expect(
        response.text,
        'The text was sent as a JSON string, in quotes. Teach `send` to use `res.send` for it.',
      ).not.toMatch(/^"/);
      expect(response.text, 'Every form must show the title.').toContain(course.title.slice(-8));
      expect(response.text, 'No form may show `internalNotes`.').not.toContain(course.internalNotes);
    }
  });

  test('any other type is a 406, and all of it is documented', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const operation = await documented(api, 'GET /api/courses/{id}');

    const response = await get(api, course, 'application/xml');

    expect(response).toBeProblem(406, { 200: '`req.accepts` gives `false` when the client takes none of the types.' });
    await operation.expectToDescribe(response);
    for (const type of ['application/json', 'text/html', 'text/plain']) {
      expect(
        Object.keys(operation.declared.responses[200].content),
        `The document lacks ${type}. Give the endpoint \`openapi: answersWith(…)\`.`,
      ).toContain(type);
    }
  });

  test('caches can tell the forms apart', async ({ courses }) => {
    const course = await courses.add(aCourse());
    const origin = 'https://app.example';
    const api = await serve(courses, { corsOrigins: [origin] });
    const etags = new Set();

    for (const accept of ['application/json', 'text/html', 'text/plain']) {
      const { headers } = await get(api, course, accept, { origin });
      const vary = headers.vary?.toLowerCase().split(/\s*,\s*/) ?? [];

      expect(vary, 'Without `Vary: Accept`, a cache could give HTML to a client that wants JSON.').toContain('accept');
      expect(
        vary,
        'Vary has lost the Origin that CORS put there. Add to it with `res.vary`, instead of setting it.',
      ).toContain('origin');
      etags.add(headers.etag);
    }
    expect(
      etags.size,
      'A strong ETag stands for exact bytes, so each form needs its own. Use `tagged`, or give `etagOf` a variant.',
    ).toBe(3);
  });

  test('markup in a course stays text', async ({ api, courses }) => {
    const [inTitle, inDescription] = [`<script>a${hex(4)}</script>`, `<img src=x onerror=a${hex(4)}>`];
    const course = await courses.add(aCourse({ title: inTitle, description: inDescription }));

    const html = await get(api, course, 'text/html');

    expect(typeOf(html), 'The answer must be HTML.').toBe('text/html');
    expect(
      html.text,
      "The title would run in the reader's browser. Escape it, in every place where it stands.",
    ).not.toContain(inTitle);
    expect(html.text, "The description would run in the reader's browser. Escape it too.").not.toContain(inDescription);
    expect(html.text, 'The page must show the description.').toContain(inDescription.slice(-6, -1));
    expect((await get(api, course, 'text/plain')).text, 'Plain text needs no escaping.').toContain(inTitle);
  });

  test('a slug redirects to its course, in both stores', async ({ courses }) => {
    for (const store of [courses, await sqlCourses()]) {
      await store.add(aCourse());
      const course = await store.add(aCourse({ title: `数据库 ${hex(8)}` }));
      const api = await serve(store);

      const response = await api.get(`/courses/${encodeURIComponent(course.slug)}`);

      expect(response).toHaveStatus(302, {
        301: 'A browser remembers a 301 for ever, and a slug can pass to a new course.',
      });
      expect(await api.get(new URL(response.headers.location ?? '', 'http://localhost').pathname)).toShowCourse(course);
      expect(await api.get(`/courses/${hex(8)}`)).toBeProblem(404);
    }
  });
});
