import { Connection } from '../support/connection.ts';
import { courseRequests } from '../support/course-requests.ts';
import {
  aCourse,
  aFault,
  alreadyTrue,
  anId,
  aText,
  describe,
  eventually,
  expect,
  failing,
  hex,
  onPurpose,
  serve,
  test,
} from '../support/index.ts';
import { documented } from '../support/openapi.ts';
import { describeEarlyAnswer } from '../support/slips/error-handlers.ts';
import { passedFilter } from '../support/slips/filter.ts';

const json = { 'content-type': 'application/json' };
const clientsFault = {
  500: (response) =>
    describeEarlyAnswer(response) ??
    "Express threw an error with a 4xx `status` and `expose: true` for this body. That is the client's mistake, so the answer must have that status.",
};
const noBody = {
  415: ({ exchange }) =>
    ['POST', 'PUT', 'PATCH'].includes(exchange.request.method) || exchange.request.body === ''
      ? 'This request has an empty body, so it needs no type. `req.is` takes `Content-Length: 0` for a body.'
      : 'This request has no body, so it needs no type. `req.is` gives `null` for no body, and `false` for a wrong type.',
};
const padded = (length) => JSON.stringify(aCourse({ padding: aText(length) }));

function describeAllow(header, missing) {
  if (header === undefined) return 'The answer has no such header.';
  return missing.every((method) => header.includes(method))
    ? `It is \`${header}\`.`
    : `It lacks ${missing.join(', ')}.`;
}

/** Sends a bad body with POST and with PUT, in both environments. `judge` gets each answer, and nothing may be stored. */
async function sendEverywhere(courses, body, headers, judge) {
  const { id } = await courses.add(aCourse());
  const before = await courses.list();
  for (const environment of ['development', 'production']) {
    const api = await serve(courses, { environment });
    judge(onPurpose(await api.raw('POST', '/api/courses', body, headers)));
    judge(onPurpose(await api.raw('PUT', `/api/courses/${id}`, body, headers)));
  }
  expect(await courses.list(), 'The request was refused, and something was stored all the same.').toEqual(before);
}

describe('7.2 Answer the errors that no handler threw', () => {
  test('still serves every request that is right', alreadyTrue, async ({ api, courses }) => {
    const slips = {
      405: 'This method works here. A 405 is right only if `allowedMethods` gives a list that is not empty, and that lacks the method.',
      415: (refused) =>
        refused.exchange.request.body === undefined
          ? noBody[415](refused)
          : 'This body is JSON. A `Content-Type` can also name a charset, which `req.is` understands.',
    };
    const { id } = await courses.add(aCourse());
    const typed = { 'content-type': 'application/json; charset=utf-8' };

    for (const path of ['/health', '/docs', '/openapi.json']) expect(await api.get(path)).toHaveStatus(200, slips);
    for (const method of ['HEAD', 'OPTIONS'])
      expect(onPurpose(await api.raw(method, '/api/courses'))).toHaveStatus('2xx', slips);
    expect(await api.post('/api/courses', aCourse({ title: 'Café 茶' }), typed)).toHaveStatus(201, slips);
    for (const request of Object.values(courseRequests(api, id))) expect(await request()).toHaveStatus('2xx', slips);
  });

  test('answers 404 as a problem for an unknown address', async ({ api }) => {
    const requests = [
      ...['GET', 'POST', 'PUT', 'PATCH', 'DELETE'].flatMap((method) => [
        [method, `/${hex(8)}`],
        [method, `/api/${hex(8)}`],
      ]),
      ['GET', `/api/courses/${anId()}/${hex(8)}`],
      ['GET', `/api/courses${hex(8)}`],
    ];
    for (const [method, path] of requests) {
      expect(onPurpose(await api.raw(method, path))).toBeProblem(404, {
        404: ({ text }) =>
          text.startsWith('<!DOCTYPE html>') &&
          "That is Express's own page, so nothing of yours answered. Every such request comes to middleware that is mounted after the routes, with no path, and has fewer than four parameters.",
        405: 'No route has this address, so no method is wrong for it. `allowedMethods` gives an empty list for such a path.',
        ...noBody,
      });
    }
  });

  test('answers 405 with Allow for a known address and a wrong method', async ({ api }) => {
    const cases = [
      ['/api/courses', ['DELETE', 'PUT', 'PATCH'], ['GET', 'POST']],
      [`/api/courses/?${hex(8)}=a/b`, ['DELETE', 'PUT', 'PATCH'], ['GET', 'POST']],
      [`/api/courses/${anId()}`, ['POST'], ['GET', 'PUT', 'DELETE']],
    ];
    for (const [path, wrong, right] of cases) {
      for (const method of wrong) {
        const response = onPurpose(await api.raw(method, path));

        expect(response).toBeProblem(405, {
          400: (refused) =>
            passedFilter(refused) &&
            "The group's filter answered first. A wrong method must be refused before the request comes to the routes.",
          404: path.includes('?')
            ? 'Without the query and the slash before it, this address got its 405. `allowedMethods` takes the path alone, which is `req.path`.'
            : 'The address exists, and only the method is wrong. Middleware that is mounted before the routes must ask `allowedMethods` about it.',
        });
        const allowed = response.headers.allow?.split(/\s*,\s*/) ?? [];
        const missing = [...right, 'HEAD', 'OPTIONS'].filter((each) => !allowed.includes(each));
        const found = describeAllow(response.headers.allow, missing);
        const lacks = `The Allow header must list the methods that work here, with commas between. ${found}`;
        expect(missing.length === 0, lacks).toBe(true);
        for (const each of wrong)
          expect(allowed, `The Allow header lists ${each}, which does not work here.`).not.toContain(each);
      }
    }
  });

  test('answers 400, and says so, for a body that is not JSON', async ({ courses }) => {
    // The second is what cmd.exe makes of a body in single quotes.
    for (const body of ['{"title": ', "'{title:x}'"]) {
      await sendEverywhere(courses, body, json, (response) => {
        expect(response).toBeProblem(400, clientsFault);
        expect(
          String(response.body.detail),
          '`detail` must say that the body is not JSON, and have that word in it.',
        ).toMatch(/JSON/i);
      });
    }
  });

  test('answers 400 for a broken percent-escape', async ({ api }) => {
    const answers = [
      await api.get('/api/courses/%FF'),
      await api.put('/api/courses/%E0%A4%A', aCourse()),
      await api.delete('/api/courses/100%'),
    ];
    for (const response of answers) {
      expect(onPurpose(response)).toBeProblem(400, {
        500:
          describeEarlyAnswer(response) ??
          'The router throws a `URIError` for this. It has a `status`, but no `expose`.',
      });
    }
  });

  test('answers 400, and names UTF-8, for a body in another encoding', async ({ courses }) => {
    const body = Buffer.from(JSON.stringify(aCourse({ title: `Café ${hex(8)}` })), 'latin1');
    const stored = ({ passed }) =>
      passed.filter((name) => name === 'express.json').length > 1
        ? '`express.json` is mounted twice. The first one reads the body, so that one needs the option `verify: requireUtf8`.'
        : 'The é was stored as U+FFFD. `express.json` refuses such a body only with the option `verify: requireUtf8`.';

    await sendEverywhere(courses, body, json, (response) => {
      expect(response).toBeProblem(400, { ...clientsFault, 201: stored, 204: stored });
      expect(String(response.body.detail), "`detail` must name UTF-8. The error's message does.").toMatch(/UTF-?8/i);
    });
  });

  test('answers 413 for a body of more than 100 kB, and for no smaller one', async ({ api, courses }) => {
    const limit = "The limit must be Express's own, which is 100 kB.";

    await sendEverywhere(courses, padded(102_400), json, (response) => {
      const oneStatus = 'The error for this body has the `status` 413. Not all errors of a request are 400.';
      expect(response).toBeProblem(413, { ...clientsFault, 400: oneStatus, 201: limit, 204: limit });
    });
    expect(onPurpose(await api.raw('POST', '/api/courses', padded(99_000), json))).toHaveStatus(201, { 413: limit });
  });

  test('answers 415, and names the header, for a body of another type', async ({ api, courses }) => {
    const ignored =
      'Nothing refused this type before the filter. `express.json()` ignored the body, so the client is told that fields are missing which it did send.';
    // The first is what `curl -d` sends unless it is told otherwise.
    for (const type of ['application/x-www-form-urlencoded', undefined, 'text/plain', 'application/jsonp']) {
      await sendEverywhere(courses, JSON.stringify(aCourse()), { 'content-type': type }, (response) => {
        expect(response).toBeProblem(415, { 400: (refused) => passedFilter(refused) && ignored });
        expect(String(response.body.detail), '`detail` must name the Content-Type header.').toMatch(/content-type/i);
      });
    }

    const headers = { 'Content-Type': 'text/plain', 'Transfer-Encoding': 'chunked' };
    const connection = new Connection(api.origin).begin('POST', '/api/courses', headers);
    connection.socket.write('4\r\ntext\r\n0\r\n\r\n');
    const lead = 'A text body that is sent in chunks, with no Content-Length,';
    await eventually(() => connection.received.includes('\r\n'), `${lead} was never answered.`);
    expect(connection.received.split(' ')[1], `${lead} must get the 415 too. \`req.is\` sees it.`).toBe('415');
  });

  test('asks for no type when the body is missing or empty', alreadyTrue, async ({ api, courses }) => {
    const { id } = await courses.add(aCourse());

    for (const headers of [{}, { 'content-type': 'text/plain' }]) {
      expect(await api.get('/api/courses', headers)).toHaveStatus(200, noBody);
      expect(await api.raw('POST', '/api/courses', '', headers)).toBeValidationProblem(undefined, noBody);
      expect(await api.raw('PUT', `/api/courses/${id}`, '', headers)).toBeValidationProblem(undefined, noBody);
    }
    expect(await api.raw('DELETE', `/api/courses/${id}`, '')).toHaveStatus(204, noBody);
  });

  test("keeps 500 for an error that is not the request's fault", alreadyTrue, async ({ courses }) => {
    const foreign = 'This error has a `status`, but it is not about the request: its `expose` is not `true`.';
    const ownBug = (kind) =>
      `This ${kind} has no \`status\`: it is a bug in the service, and Express did not throw it.`;
    const cases = [
      ...[404, 400, 413].map((status) => [Object.assign(aFault(), { status, statusCode: status }), foreign]),
      [Object.assign(aFault(), { status: 502, expose: false }), foreign],
      [aFault(new URIError('URI malformed')), ownBug('`URIError`')],
      [aFault(new SyntaxError('Unexpected end of JSON input')), ownBug('`SyntaxError`')],
    ];
    for (const [thrown, advice] of cases) {
      const api = await serve(failing(courses, thrown));

      expect(await api.get('/api/courses')).toBeProblem(500, { [thrown.status ?? 400]: advice });
    }
  });

  test('says in the document that such problems can come', async ({ api }) => {
    const text = { 'content-type': 'text/plain' };
    const cases = [
      ['POST /api/courses', 415, await api.raw('POST', '/api/courses', 'text', text)],
      ['PUT /api/courses/{id}', 415, await api.raw('PUT', `/api/courses/${anId()}`, 'text', text)],
      ['GET /api/courses/{id}', 400, await api.get('/api/courses/%FF')],
      ['DELETE /api/courses/{id}', 400, await api.delete('/api/courses/%FF')],
    ];
    for (const [name, status, response] of cases) {
      const operation = await documented(api, name);

      expect(onPurpose(response)).toBeProblem(status);
      await operation.expectToDescribe(
        response,
        '`documentProblems(api)` adds such answers, to the endpoints that have been declared by the time it is called.',
        { orDefault: true },
      );
    }
  });
});
