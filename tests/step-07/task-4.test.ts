import {
  aCourse,
  aFault,
  anId,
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

const aTraceId = () => `${hex(31)}f`;
const within = (traceId) => ({ traceparent: `00-${traceId}-${hex(15)}1-01` });
const missing = () => `/api/courses/${anId()}`;
const NO_ID = 'The problem must have a `traceId` of 32 hexadecimal digits, in lower case.';

describe('7.4 Give each request a trace id', () => {
  test('makes a new trace id for each request, and puts it in the problem', async ({ api }) => {
    const [first, second] = [await api.get(missing()), await api.get(missing())];

    expect(second).toBeProblem(404);
    expect(String(second.body.traceId), NO_ID).toMatch(/^[\da-f]{32}$/);
    expect(second.body.traceId, 'Two requests got the same trace id. Make it inside the middleware.').not.toBe(
      first.body.traceId,
    );
  });

  test('takes the trace id from a valid traceparent header', async ({ api }) => {
    const traceId = aTraceId();

    const { body } = await api.get(missing(), within(traceId));

    expect(body?.traceId, 'The trace id is the second of the four parts of `traceparent`.').toBe(traceId);
  });

  test('makes its own when the header is not valid', async ({ api }) => {
    const [traceId, parentId] = [aTraceId(), `${hex(15)}1`];
    const headers = [
      `00-${traceId}`,
      `00-${'0'.repeat(32)}-${parentId}-01`,
      `00-${traceId}-${'0'.repeat(16)}-01`,
      `00-${traceId.toUpperCase()}-${parentId}-01`,
      `ff-${traceId}-${parentId}-01`,
      `00-${traceId}-${parentId}-01<script>`,
    ];

    for (const traceparent of headers) {
      const response = await api.get(missing(), { traceparent });

      expect(response).toBeProblem(404);
      const advice =
        'This `traceparent` is not valid, so its id must not be used. Match the whole header, from ^ to $.';
      expect(traceparent.toLowerCase(), advice).not.toContain(String(response.body.traceId).toLowerCase());
      expect(String(response.body.traceId), NO_ID).toMatch(/^[\da-f]{32}$/);
    }
  });

  test('puts it in every kind of problem', async ({ api, courses }) => {
    const traceId = aTraceId();
    const headers = within(traceId);
    const broken = await serve(failing(courses, aFault()), { environment: 'production' });
    const StorageUnavailableError = await load('src/errors/storage.ts', 'StorageUnavailableError');
    const away = await serve(failing(courses, aFault(new StorageUnavailableError())));
    const requests = [
      () => api.post('/api/courses', aCourse({ title: '' }), headers),
      () => api.raw('POST', '/api/courses', '{', { ...headers, 'content-type': 'application/json' }),
      () => api.raw('POST', '/api/courses', 'text', headers),
      () => api.delete('/api/courses', headers),
      () => api.get(`/${hex(8)}`, headers),
      () => broken.get('/api/courses', headers),
      () => away.get('/api/courses', headers),
      () => away.post('/api/courses', aCourse(), headers),
    ];

    for (const request of requests) {
      const advice =
        'This problem lacks the trace id. Open the scope before all other middleware, and build every problem with `problem(…)` while its request runs, not once at start-up.';
      expect((await request()).body?.traceId, advice).toBe(traceId);
    }
  });

  test('keeps requests apart that run at the same time', async ({ courses }) => {
    const currentTraceId = await load(
      'src/diagnostics/scope.ts',
      'currentTraceId',
      "It gives the running request's trace id.",
    );
    const traceIds = [aTraceId(), aTraceId(), aTraceId()];
    const wait = overlapping(traceIds.length);
    const seen = new Set();
    const api = await serve(intercepted(courses, () => wait().then(() => seen.add(currentTraceId()))));

    const responses = await Promise.all(traceIds.map((traceId) => api.get(missing(), within(traceId))));

    const advice =
      "Requests that overlap got each other's trace id. A variable is shared by all of them: keep it in an `AsyncLocalStorage`.";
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
