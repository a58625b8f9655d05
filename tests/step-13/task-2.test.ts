import express from 'express';
import { onTestFinished } from 'vitest';
import { Client } from '../support/client.ts';
import { sqlCourses } from '../support/database.ts';
import { lines } from '../support/failure.ts';
import {
  aCourse,
  addMany,
  aFault,
  alreadyTrue,
  anId,
  describe,
  expect,
  failing,
  hex,
  load,
  serve,
  test,
} from '../support/index.ts';
import { expectProtected } from '../support/new-routes.ts';
import { documented } from '../support/openapi.ts';
import { middleware, whyNotRefused } from '../support/slips/mounting.ts';
import { watchDeclarations } from '../support/spies.ts';

const TYPES = ['application/json', 'text/html', 'text/plain'];
const CHOICES = [
  ['text/html', 'text/html'],
  ['text/plain', 'text/plain'],
  ['text/html;q=0.2, application/json;q=0.5, text/plain;q=0.9', 'text/plain'],
  ['text/html, application/xml;q=0.9, */*;q=0.8', 'text/html'],
  ['application/xml, text/plain;q=0.1', 'text/plain'],
  ['text/*, text/html;q=0', 'text/plain'],
  ['application/json', 'application/json'],
  ['application/*', 'application/json'],
  ['*/*', 'application/json'],
  [undefined, 'application/json'],
];

const VARY =
  'Every answer with the course needs `Vary: Accept`, whatever the request said. Without it, a cache could give one form to a client that wants another.';

const ENTITIES = { lt: '<', gt: '>', amp: '&', copy: '©' };

/** The text as a browser would show it. */
const unescaped = (html) =>
  html.replace(/&#(\w+);|&(\w+);/g, (all, code, name) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name] ?? all),
  );
const varyOf = ({ headers }) => headers.vary?.toLowerCase().split(/\s*,\s*/) ?? [];
const typeOf = ({ headers }) => headers['content-type']?.split(';')[0];
const get = (api, { id }, accept, headers) => api.get(`/api/courses/${id}`, { accept, ...headers });

describe('13.2 Negotiate the format, and redirect', () => {
  test('Accept chooses between JSON, HTML and text', async ({ api, courses }) => {
    const course = await courses.add(aCourse());

    for (const [accept, type] of CHOICES) {
      const response = await get(api, course, accept);

      expect(response).toHaveStatus(200);
      expect(
        typeOf(response),
        lines(
          'This is the wrong type for this Accept header.',
          accept === undefined || accept === '*/*'
            ? 'For a client that takes anything, `req.accepts` gives the first type in its list, which must be JSON.'
            : `For it, \`req.accepts\` chooses ${type}, and the answer must have that Content-Type.`,
        ),
      ).toBe(type);
      expect(varyOf(response), VARY).toContain('accept');
      expect(
        response.text,
        'The text was sent as a JSON string, in quotes. Teach `send` to use `res.send` for it.',
      ).not.toMatch(/^"/);
      expect(response.text, 'Every form must show the title.').toContain(course.title.slice(-8));
      expect(response.text, 'Every form must show the description.').toContain(course.description);
      expect(response.text, 'No form may show `internalNotes`.').not.toContain(course.internalNotes);
      if (type === 'application/json') expect(response).toShowCourse(course);
      else expect(response.body, `This is JSON, although its type is ${type}.`).toBeUndefined();
    }
  });

  test('send leaves the quotes off a string only if it has a Content-Type', async () => {
    const [send, ok] = [await load('src/http/results.ts', 'send'), await load('src/http/results.ts', 'ok')];
    const app = express()
      .get('/typed', (_req, res) => send(res, ok('<b>', { 'Content-Type': 'text/calendar' })))
      .get('/untyped', (_req, res) => send(res, ok('<b>')));
    const api = await Client.open(app);
    onTestFinished(() => api.close());

    expect((await api.get('/typed')).text, '`send` must use `res.send` for a string with any Content-Type.').toBe(
      '<b>',
    );
    expect(
      (await api.get('/untyped')).text,
      'A string with no Content-Type must stay JSON. `res.send` would make a page of it.',
    ).toBe('"<b>"');
  });

  test('any other type is a 406, and all of it is declared', async ({ courses }) => {
    const course = await courses.add(aCourse());
    const declares = await watchDeclarations();
    const api = await serve(courses);
    const operation = await documented(api, 'GET /api/courses/{id}');

    for (const accept of ['application/xml', 'text/csv', 'application/json;q=0']) {
      const response = await get(api, course, accept);

      expect(response).toBeProblem(406, {
        200: () =>
          lines(
            'This client takes none of the three types, so `req.accepts` gives `false`.',
            whyNotRefused(middleware.negotiate, response),
          ),
      });
      expect(varyOf(response), 'The 406 depends on Accept too, so Vary must name it.').toContain('accept');
    }
    await operation.expectToDescribe(await get(api, course, 'application/xml'));
    for (const type of TYPES)
      expect(
        operation.declared.responses[200]?.content?.[type]?.schema,
        `The document lacks a schema for ${type}. It comes from the endpoint's \`openapi: answersWith(…)\`.`,
      ).toBeDefined();
    const asJson = await get(api, course);
    await operation.expectToDescribe(asJson);
    expect(
      declares('/api/courses/{id}', asJson.body, 'text'),
      'In `responses`, declare the 200 as `courseResponseSchema.or(z.string())`.',
    ).toBe(true);
  });

  test(
    'a missing course is still a 404 problem, and other endpoints do not negotiate',
    alreadyTrue,
    async ({ api, courses }) => {
      const { id } = await courses.add(aCourse());
      const slips = { 406: 'Only GET /api/courses/:id chooses a format.' };

      for (const accept of TYPES) expect(await get(api, { id: anId() }, accept)).toBeProblem(404);
      expect(await api.get('/api/courses', { accept: 'text/csv' })).toHaveStatus(200, slips);
      expect(await api.delete(`/api/courses/${id}`, { accept: 'application/problem+json' })).toHaveStatus(204, slips);
    },
  );

  test('caches can tell the forms apart', async ({ courses }) => {
    const course = await courses.add(aCourse());
    const origin = 'https://app.example';
    const api = await serve(courses, { corsOrigins: [origin] });
    const etags = new Set();

    for (const accept of TYPES) {
      const response = await get(api, course, accept, { origin });
      const [{ headers }, vary] = [response, varyOf(response)];

      expect(vary, VARY).toContain('accept');
      expect(
        vary,
        'Vary has lost the Origin that CORS put there. Add to it with `res.vary`, instead of setting it.',
      ).toContain('origin');
      expect(headers.etag ?? '', `As ${accept}, the course needs a strong ETag too.`).toMatch(/^"/);
      etags.add(headers.etag);
      expect(varyOf(await get(api, course, accept, { 'if-none-match': headers.etag })), VARY).toContain('accept');
    }
    expect(
      etags.size,
      'A strong ETag stands for exact bytes, so each form needs its own. `tagged` makes one from the body of the result that it is given.',
    ).toBe(3);
    await api.put(`/api/courses/${course.id}`, aCourse());
    for (const accept of TYPES)
      expect([...etags], 'The course has changed, so each form needs a new ETag.').not.toContain(
        (await get(api, course, accept)).headers.etag,
      );
  });

  test('markup in a course stays text', async ({ api, courses }) => {
    const texts = {
      title: `<script>a${hex(4)}</script><script>&copy;`,
      description: `<img src=x onerror=a${hex(4)}><img src=x &copy;`,
    };
    const course = await courses.add(aCourse(texts));

    const html = await get(api, course, 'text/html');

    expect(typeOf(html), 'The answer must be HTML.').toBe('text/html');
    expect(
      html.text,
      "The title would run in the reader's browser. Escape it, in every place where it stands.",
    ).not.toMatch(/<script>[a&]/);
    expect(html.text, "The description would run in the reader's browser. Escape it too.").not.toContain('<img src=x');
    for (const [field, text] of Object.entries(texts)) {
      expect(
        unescaped(html.text),
        lines(
          `The page must show the ${field} as it is.`,
          html.text.includes('&amp;lt;')
            ? 'It has been escaped twice.'
            : html.text.includes('&copy;') && 'An & is not escaped, which `escapeHtml` would do.',
        ),
      ).toContain(text);
      expect((await get(api, course, 'text/plain')).text, 'Plain text needs no escaping.').toContain(text);
    }
    expect(await get(api, course)).toShowCourse(course);
  });

  test('a slug redirects to its course, in both stores', async ({ courses }) => {
    // The course must be found beyond the largest page of the list too.
    await addMany(courses, 100);
    for (const store of [courses, await sqlCourses()]) {
      const word = hex(8);
      const added = [];
      for (const title of [`C ${word} too`, `C ${word}`, `C++ ${word}`, `数据库 ${word}`])
        added.push(await store.add(aCourse({ title })));
      await store.replace(added[1].id, aCourse());
      await store.setStatus(added[2].id, 'draft', 'published');
      const api = await serve(store);

      for (const { id, slug } of added) {
        const response = await api.get(`/courses/${encodeURIComponent(slug)}`);

        expect(response).toHaveStatus(302, {
          301: 'A browser remembers a 301 for ever, and a slug can pass to a new course.',
          404: `A course in ${store === courses ? 'memory' : 'SQLite'} has this stored \`slug\`, which need not fit its title any more.`,
        });
        expect(
          response.headers.location ?? '',
          'Location must be the path of the course that has exactly this slug.',
        ).toMatch(new RegExp(`^/api(/v2)?/courses/${id}$`));
      }
      for (const slug of [hex(8), word, `c-${word.slice(0, 4)}`, 'c%25'])
        expect(await api.get(`/courses/${slug}`)).toBeProblem(404, { 302: 'No course has exactly this slug.' });
    }
  });

  test('the redirect and the page are under the rules for every request', async ({ courses }) => {
    const { id, slug } = await courses.add(aCourse());

    await expectProtected(courses, { path: `/courses/${slug}`, status: 302 });
    await expectProtected(courses, { path: `/api/courses/${id}`, headers: { accept: 'text/html' }, status: 200 });
    expect(await (await serve(failing(courses, aFault()))).get(`/courses/${slug}`)).toBeProblem(500, {
      404: 'The repository failed. That must reach the error handlers, and is no missing course.',
    });
  });
});
