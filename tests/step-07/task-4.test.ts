import { ServerResponse } from 'node:http';
import { onTestFinished, vi } from 'vitest';
import { courseRequests } from '../support/course-requests.ts';
import { lines } from '../support/failure.ts';
import {
  aCourse,
  aFault,
  anId,
  aText,
  describe,
  expect,
  failing,
  hex,
  intercepted,
  load,
  overlapping,
  serve,
  test,
} from '../support/index.ts';
import { describeTraceId, whereTraceIdIsLost, whyNotAdopted } from '../support/slips/trace-id.ts';

const aTraceId = () => `${hex(31)}f`;
const within = (traceId) => ({ traceparent: `00-${traceId}-${hex(15)}1-01` });
const missing = () => `/api/courses/${anId()}`;
const loadCurrentTraceId = () =>
  load('src/diagnostics/scope.ts', 'currentTraceId', "It gives the running request's trace id.");

function expectTraceId(response, cause?) {
  const advice = 'The problem must have a `traceId` of 32 hexadecimal digits, in lower case.';
  expect(String(response.body.traceId), lines(advice, describeTraceId(response), cause)).toMatch(/^[\da-f]{32}$/);
}

describe('7.4 Give each request a trace id', () => {
  test('makes a new trace id for each request, and puts it in the problem', async ({ api, courses }) => {
    const [first, second] = [await api.get(missing()), await api.get(missing())];

    expect(second).toBeProblem(404);
    expectTraceId(second, second.body.traceId === undefined && (await whereTraceIdIsLost(courses)));
    expect(
      second.body.traceId,
      'Two requests got the same trace id. Only code inside the middleware runs anew for each request.',
    ).not.toBe(first.body.traceId);
  });

  test('takes the trace id from a valid traceparent header', async ({ api }) => {
    const usual = aTraceId();
    const traced = await api.get(missing(), within(usual));
    const rule = 'This `traceparent` is valid, and the trace id is the second of its four parts.';
    expect(traced.body?.traceId, lines(rule, whyNotAdopted(traced))).toBe(usual);

    const cases = [
      [aTraceId(), `${hex(15)}1`, '00'],
      [aTraceId(), `${hex(15)}1`, 'fe'],
      ['1'.padStart(32, '0'), '1'.padStart(16, '0'), '01'],
      ['a'.padEnd(32, '0'), 'a'.padEnd(16, '0'), '01'],
    ];
    for (const [traceId, parentId, flags] of cases) {
      const response = await api.get(missing(), { traceparent: `00-${traceId}-${parentId}-${flags}` });

      const advice =
        'This `traceparent` is valid. The flags may be any two digits, and only an id of nothing but zeros is refused.';
      expect(response.body?.traceId, advice).toBe(traceId);
    }
  });

  test('makes its own when the header is not valid', async ({ api }) => {
    const [traceId, parentId] = [aTraceId(), `${hex(15)}1`];
    const valid = ['00', traceId, parentId, '01'];
    const wrongParts = [
      ['ff', '01', '0', '000', 'x00'],
      ['0'.repeat(32), traceId.toUpperCase(), traceId.slice(1), `${traceId}a`, `g${traceId.slice(1)}`],
      ['0'.repeat(16), `A${parentId.slice(1)}`, parentId.slice(1), `${parentId}a`, `g${parentId.slice(1)}`],
      ['0A', '1', '011', '0g', '01<script>', '01-00'],
    ];
    const rules = [
      'It must start with the version 00, and have nothing before that.',
      'Its trace id must be exactly 32 lower-case hexadecimal digits, and not all zeros.',
      'Its third part must be exactly 16 lower-case hexadecimal digits, and not all zeros.',
      'It must end with exactly 2 lower-case hexadecimal digits, and have nothing after them.',
    ];
    const headers = [
      ...[`00-${traceId}`, `00-${traceId}-${parentId}`, valid.join('_')].map((header) => [
        header,
        'It must have four parts, with dashes between.',
      ]),
      ...wrongParts.flatMap((parts, index) => parts.map((part) => [valid.with(index, part).join('-'), rules[index]])),
    ];
    const made = new Set();

    for (const [traceparent, flaw] of headers) {
      const response = await api.get(missing(), { traceparent });

      expect(response).toBeProblem(404);
      const advice = `This \`traceparent\` is not valid, so its id must not be used.\n${flaw}`;
      expect(traceparent.toLowerCase(), advice).not.toContain(String(response.body.traceId).toLowerCase());
      expectTraceId(response);
      made.add(response.body.traceId);
    }
    expect(made.size, 'Two requests got the same trace id. Each must get a new one.').toBe(headers.length);
  });

  test('puts it in every kind of problem', async ({ api, courses }) => {
    const traceId = aTraceId();
    const headers = within(traceId);
    const broken = await serve(failing(courses, aFault()), { environment: 'production' });
    const StorageUnavailableError = await load('src/errors/storage.ts', 'StorageUnavailableError');
    const away = await serve(failing(courses, aFault(new StorageUnavailableError())));
    const inDevelopment = await serve(failing(courses, aFault()));
    const [{ title }, { id }] = [await courses.add(aCourse()), await courses.add(aCourse())];
    const json = { ...headers, 'content-type': 'application/json' };
    const requests = [
      () => api.post('/api/courses', aCourse({ title: '' }), headers),
      () => api.raw('POST', '/api/courses', '{', json),
      () => api.raw('POST', '/api/courses', Buffer.from('["é"]', 'latin1'), json),
      () => api.post('/api/courses', aCourse({ padding: aText(110_000) }), headers),
      () => api.raw('POST', '/api/courses', 'text', headers),
      () => api.get('/api/courses/%FF', headers),
      () => api.delete('/api/courses', headers),
      () => api.get(`/${hex(8)}`, headers),
      () => api.put(missing(), aCourse(), headers),
      () => api.delete(missing(), headers),
      () => api.post('/api/courses', aCourse({ title }), headers),
      () => api.put(`/api/courses/${id}`, aCourse({ title }), headers),
      () => broken.get('/api/courses', headers),
      () => inDevelopment.get('/api/courses', headers),
      ...Object.values(courseRequests(away, id, headers)),
    ];

    for (const request of requests) {
      const advice =
        "This problem lacks the request's trace id. A problem gets it only if `problem(…)` builds it during the request, after the scope has been opened.";
      expect((await request()).body?.traceId, advice).toBe(traceId);
    }
  });

  test('opens the scope before all other middleware', async ({ api }) => {
    const currentTraceId = await loadCurrentTraceId();
    const { end } = ServerResponse.prototype;
    let seen = null;
    const spy = vi.spyOn(ServerResponse.prototype, 'end').mockImplementation(function (...args) {
      seen = currentTraceId();
      return end.apply(this, args);
    });
    onTestFinished(() => spy.mockRestore());

    for (const path of ['/health', '/docs', '/api/courses']) {
      const traceId = aTraceId();

      await api.get(path, within(traceId));

      const advice = `While ${path} was answered, \`currentTraceId()\` did not give its id. The scope must be open before any other middleware runs.`;
      expect(seen, advice).toBe(traceId);
    }
  });

  test('keeps requests apart that run at the same time', async ({ courses }) => {
    const currentTraceId = await loadCurrentTraceId();
    const traceIds = [aTraceId(), aTraceId(), aTraceId()];
    const wait = overlapping(traceIds.length);
    const seen = new Set();
    const api = await serve(intercepted(courses, () => wait().then(() => seen.add(currentTraceId()))));

    const responses = await Promise.all(traceIds.map((traceId) => api.get(missing(), within(traceId))));

    const advice = lines(
      'Requests that overlap must each keep their own trace id.',
      responses.every(({ body }) => traceIds.includes(body?.traceId)) &&
        "They got each other's. A variable is shared by all requests, and an `AsyncLocalStorage` is not.",
    );
    expect(
      responses.map(({ body }) => body?.traceId),
      advice,
    ).toEqual(traceIds);
    expect([...seen].sort(), '`currentTraceId()` must give the same id inside the repository.').toEqual(
      traceIds.toSorted(),
    );
    expect(currentTraceId(), 'Outside a request, `currentTraceId()` must give `undefined`.').toBeUndefined();
  });
});
