import {
  aCourse,
  aFault,
  alreadyTrue,
  anId,
  aText,
  describe,
  expect,
  failing,
  hex,
  onPurpose,
  serve,
  test,
} from '../support/index.ts';
import { documented } from '../support/openapi.ts';

const json = { 'content-type': 'application/json' };
const clientsFault = {
  500: 'Express gave this error a 4xx `status`. Answer it in a handler of its own, before the one from 7.1.',
};
const post = async (api, body, headers) => onPurpose(await api.raw('POST', '/api/courses', body, headers));

describe('7.2 Answer the errors that no handler threw', () => {
  test('answers 404 as a problem for an unknown address', async ({ api }) => {
    for (const path of [`/${hex(8)}`, `/api/courses/${anId()}/${hex(8)}`]) {
      expect(onPurpose(await api.get(path))).toBeProblem(404, {
        404: "That is Express's own page. Add middleware after the routes that answers whatever reaches it.",
        405: '`allowedMethods` gives an empty list for an unknown path. Pass such a request on.',
      });
    }
  });

  test('answers 405 with Allow for a known address and a wrong method', async ({ api }) => {
    const cases = [
      ['DELETE', '/api/courses', ['GET', 'POST']],
      ['POST', `/api/courses/${anId()}`, ['GET', 'PUT', 'DELETE']],
    ];
    for (const [method, path, expected] of cases) {
      const response = onPurpose(await api.raw(method, path));

      expect(response).toBeProblem(405, {
        400: "The group's filter answered first. Mount the 405 middleware before the routes.",
        404: 'The address exists, and only the method is wrong. `allowedMethods(api, req.path)` tells the two apart.',
      });
      const allowed = response.headers.allow?.split(/\s*,\s*/) ?? [];
      const missing = expected.filter((each) => !allowed.includes(each));
      expect(
        missing.length,
        `The Allow header must list the methods that work here. It lacks ${missing.join(', ')}.`,
      ).toBe(0);
      expect(allowed, `The Allow header lists ${method}, which does not work here.`).not.toContain(method);
    }
  });

  test('answers 400, and says so, for a body that is not JSON', async ({ api }) => {
    // The second is what cmd.exe makes of a body in single quotes.
    for (const body of ['{"title": ', "'{title:x}'"]) {
      const response = await post(api, body, json);

      expect(response).toBeProblem(400, clientsFault);
      expect(String(response.body.detail), '`detail` must say that the body is not JSON.').toMatch(/JSON/i);
    }
  });

  test('answers 400 for a broken percent-escape', async ({ api }) => {
    expect(onPurpose(await api.get('/api/courses/%FF'))).toBeProblem(400, {
      500: 'The router throws a `URIError` for this. It has a `status`, but no `expose`.',
    });
  });

  test('answers 400, and names UTF-8, for a body in another encoding', async ({ api, courses }) => {
    const response = await post(api, Buffer.from(JSON.stringify(aCourse({ title: `Café ${hex(8)}` })), 'latin1'), json);

    expect(response).toBeProblem(400, {
      ...clientsFault,
      201: 'The é was stored as U+FFFD. Give `express.json` the option `verify: requireUtf8`.',
    });
    expect(String(response.body.detail), "`detail` must name UTF-8. The error's own message does.").toMatch(/UTF-?8/i);
    expect((await courses.list()).length, 'Nothing may be stored.').toBe(0);
  });

  test('answers 413 for a body of more than 100 kB', async ({ api }) => {
    expect(await post(api, JSON.stringify(aCourse({ padding: aText(110_000) })), json)).toBeProblem(413, {
      ...clientsFault,
      400: "Answer with the error's own `status`: not all of them are 400.",
    });
  });

  test('answers 415, and names the header, for a body of another type', async ({ api }) => {
    // The first is what `curl -d` sends unless it is told otherwise.
    for (const type of ['application/x-www-form-urlencoded', undefined]) {
      const response = await post(api, JSON.stringify(aCourse()), { 'content-type': type });

      expect(response).toBeProblem(415, {
        400: '`express.json()` ignored the body, so the client is told that fields are missing which it did send.',
      });
      expect(String(response.body.detail), '`detail` must name the Content-Type header.').toMatch(/content-type/i);
    }
  });

  test('asks for no type when the body is missing or empty', alreadyTrue, async ({ api }) => {
    expect(await api.get('/api/courses')).toHaveStatus(200, {
      415: '`req.is` gives `null` when there is no body, and `false` for a wrong type.',
    });
    expect(await post(api, '', {})).toBeValidationProblem(undefined, {
      415: 'The body is empty: `req.is` takes `Content-Length: 0` for a body.',
    });
  });

  test("keeps 500 for an error that carries another service's status", alreadyTrue, async ({ courses }) => {
    const api = await serve(failing(courses, Object.assign(aFault(), { status: 404 })));

    expect(await api.get('/api/courses')).toBeProblem(500, {
      404: 'This error has a `status`, but it is not about the request. Look at `expose` too.',
    });
  });

  test('says in the document that such problems can come', async ({ api }) => {
    const operation = await documented(api, 'POST /api/courses');

    const response = await post(api, 'text', { 'content-type': 'text/plain' });

    expect(response).toBeProblem(415);
    await operation.expectToDescribe(response, 'Call `documentProblems(api)` after the routes.', { orDefault: true });
  });
});
