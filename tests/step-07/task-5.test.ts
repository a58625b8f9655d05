import { Connection } from '../support/connection.ts';
import {
  aCourse,
  aFault,
  anId,
  describe,
  eventually,
  expect,
  failing,
  hex,
  intercepted,
  load,
  serve,
  test,
} from '../support/index.ts';
import { aLog, LEVELS } from '../support/log.ts';

/** Serves an app with a log of its own. `lineOf` gives the one line that a request adds to it. */
async function logged(courses) {
  const { logger, lines } = aLog();
  const api = await serve(courses, { logger, environment: 'production' });

  async function lineOf(
    request,
    advice = 'Give `createApp` the option `logger`, and mount the middleware before anything that can answer.',
  ) {
    lines.length = 0;
    await request();
    await eventually(() => lines.length > 0, `This request was not logged. ${advice}`, 500);
    await eventually(() => api.response.closed, 'The response was never ended.');
    expect(
      lines.length,
      'A request must be one line. Error handlers leave the error for that line, and log nothing themselves.',
    ).toBe(1);
    return lines[0];
  }
  return { api, lineOf };
}

describe('7.5 Log one line for each request', () => {
  test('logs a request as one line, with its method, path, status, duration and trace id', async ({ courses }) => {
    const { api, lineOf } = await logged(courses);
    const traceId = `${hex(31)}f`;

    const line = await lineOf(() =>
      api.post('/api/courses', aCourse(), { traceparent: `00-${traceId}-${hex(15)}1-01` }),
    );

    expect(line.method, 'The line needs `method`. With pino, the object comes first, and the message second.').toBe(
      'POST',
    );
    expect(
      line.path,
      '`path` must be the whole path. A router cuts its prefix off `req.path`, so read it before you call `next()`.',
    ).toBe('/api/courses');
    expect(line.status, 'The status is known only at the end. Write the line when the response closes.').toBe(201);
    expect(typeof line.durationMs, '`durationMs` must be a number.').toBe('number');
    expect(line.traceId, 'The line needs `traceId`. Mount the log after the scope is opened.').toBe(traceId);
    expect(line.level, 'A success is logged with `logger.info`.').toBe(LEVELS.info);
  });

  test('logs a 4xx as a warning, also when no route was reached', async ({ courses }) => {
    const { api, lineOf } = await logged(courses);
    const requests = [
      [404, () => api.get(`/api/courses/${anId()}`)],
      [404, () => api.get(`/${hex(8)}`)],
      [405, () => api.delete('/api/courses')],
      [400, () => api.raw('POST', '/api/courses', '{', { 'content-type': 'application/json' })],
    ];

    for (const [status, request] of requests) {
      const line = await lineOf(request);

      expect(line.status, 'The line has the wrong status.').toBe(status);
      expect(line.level, "A 4xx is the client's mistake, and is logged with `logger.warn`.").toBe(LEVELS.warn);
    }
  });

  test('logs a 5xx as an error, with the stack, whichever handler answered', async ({ courses }) => {
    const StorageUnavailableError = await load('src/errors/storage.ts', 'StorageUnavailableError');

    for (const fault of [aFault(), aFault(new StorageUnavailableError())]) {
      const { api, lineOf } = await logged(failing(courses, fault));
      for (const request of [() => api.get('/api/courses'), () => api.post('/api/courses', aCourse())]) {
        const line = await lineOf(request);

        expect(line.level, 'A 5xx is logged with `logger.error`.').toBe(LEVELS.error);
        const advice = `The line of this ${line.status} lacks the stack. Each error handler must leave the error for it, and pino shows a stack only under the key \`err\`.`;
        expect(String(line.err?.stack), advice).toContain(fault.place);
      }
    }
  });

  test('logs a request whose client has left', async ({ courses }) => {
    let connection = null;
    const leave = () => new Promise(() => connection.socket.destroy());
    const { api, lineOf } = await logged(intercepted(courses, leave));

    const line = await lineOf(() => {
      connection = new Connection(api.origin).begin('GET', '/api/courses');
    }, "Its client left before the answer. 'finish' never comes then, but 'close' does.");

    expect(
      line.aborted,
      'The answer was never sent, so the line needs `aborted: true`. `res.writableFinished` tells.',
    ).toBe(true);
    expect(
      line.traceId,
      "The line lacks `traceId`. 'close' can come outside the scope, so read the id before you call `next()`.",
    ).toBeDefined();
  });

  test('logs an answer that failed halfway as an error', async ({ courses }) => {
    const fault = aFault();
    const failHalfway = () => new Promise((_resolve, reject) => api.response.write('[', () => reject(fault)));
    const { api, lineOf } = await logged(intercepted(courses, failHalfway));

    const line = await lineOf(() => new Connection(api.origin).begin('GET', '/api/courses'));

    const advice =
      'Its status was 200 when it failed. Leave the error for the log before you break the connection, and log it whatever the status.';
    expect(String(line.err?.stack), advice).toContain(fault.place);
    expect(line.level, advice).toBe(LEVELS.error);
  });

  test('logs no credential', async ({ courses }) => {
    const { api, lineOf } = await logged(courses);
    const secret = hex(8);
    const requests = {
      'a header': () =>
        api.get('/api/courses', { authorization: `Bearer ${secret}`, cookie: `id=${secret}`, 'x-api-key': secret }),
      'the query string': () => api.get(`/api/courses?token=${secret}`),
      'the body': () => api.post('/api/courses', aCourse({ password: secret })),
      'a body that is not JSON, which the error carries': () =>
        api.raw('POST', '/api/courses', `{"password":"${secret}"`, { 'content-type': 'application/json' }),
    };

    for (const [place, request] of Object.entries(requests)) {
      expect(
        JSON.stringify(await lineOf(request)),
        `A credential reached the log from ${place}. Leave that out.`,
      ).not.toContain(secret);
    }
  });
});
