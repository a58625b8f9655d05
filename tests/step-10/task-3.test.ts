import { ownSetting, settingFrom, waysToSet } from '../support/configuration.ts';
import { Connection } from '../support/connection.ts';
import { aCourse, describe, eventually, expect, serve, test } from '../support/index.ts';
import { Server } from '../support/server.ts';
import {
  expectCleanExit,
  KILLED,
  SlowPost,
  stallADownload,
  statusOf,
  untilNotListening,
  untilNotReady,
} from '../support/shutdown.ts';

const CLOSE = /^connection: close/im;
const NEVER_CUT_OFF =
  'A request that never finishes kept the process alive. After `timeoutSeconds`, call `server.closeAllConnections()`.';

/** Starts the service with these shutdown settings. */
async function start(drainSeconds, timeoutSeconds) {
  const env = {
    CATALOG__SHUTDOWN__DRAINSECONDS: String(drainSeconds),
    CATALOG__SHUTDOWN__TIMEOUTSECONDS: String(timeoutSeconds),
    CATALOG__DOCS__ENABLED: 'true',
  };
  const server = await Server.start({ env });
  expect(await server.api.get('/ready')).toHaveStatus(200);
  return server;
}

describe('10.3 Shut down gracefully', () => {
  test('GET /ready answers what isReady says, and nothing else cares', async ({ api: byDefault, courses }) => {
    let ready = true;
    const api = await serve(courses, { isReady: async () => ready, environment: 'production', docs: false });
    const onlyReady = { 503: 'A failing /health gets the process restarted. Only /ready may fail here.' };

    expect(await api.get('/ready')).toHaveStatus(200);
    ready = false;
    expect(await api.get('/ready')).toBeProblem(503, {
      200: '`isReady` now gives false. Call it for each request, and `await` it: a promise counts as true.',
    });
    for (const path of ['/health', '/api/courses']) expect(await api.get(path)).toHaveStatus(200, onlyReady);
    ready = true;
    expect(await api.get('/ready')).toHaveStatus(200, { 503: '`isReady` gives true again. Call it for each request.' });

    const optional = '`isReady` is optional. Without it, the service is ready.';
    expect(await byDefault.get('/ready')).toHaveStatus(200, { 500: optional, 503: optional });
  });

  test('the two settings have their defaults, and take 0 and fractions', async () => {
    for (const [name, byDefault] of Object.entries({ 'shutdown.drainSeconds': 5, 'shutdown.timeoutSeconds': 30 })) {
      expect(await settingFrom(name, {}), `Add the setting \`${name}\`, with its default.`).toBe(byDefault);
      for (const value of [0, 0.25]) {
        for (const [way, sources] of waysToSet(name, value))
          expect(await settingFrom(name, sources), `\`${name}\` must take ${value} from ${way}.`).toBe(value);
      }
    }
  });

  test('only development has no drain delay', async () => {
    const advice = 'Set `shutdown.drainSeconds` to 0 in config/settings.development.json, and only there.';

    expect(await ownSetting('shutdown.drainSeconds', 'development'), advice).toBe(0);
    expect(await ownSetting('shutdown.drainSeconds', 'production'), advice).not.toBe(0);
  });

  test('on either signal it stops being ready, and goes on serving for the drain delay', async () => {
    const [first, second] = await Promise.all([start(600, 600), start(600, 600)]);
    const early =
      'The service stopped listening before the drain delay was over. Wait `drainSeconds`, and only then close the server.';

    for (const [signal, server] of Object.entries({ SIGTERM: first, SIGINT: second })) {
      server.signal(signal);
      await untilNotReady(server, `After ${signal}, /ready must answer 503 at once.`);

      for (const [path, expected] of Object.entries({ '/ready': 503, '/health': 200, '/api/courses': 200 })) {
        const status = await statusOf(server, path);
        if (status === 'gone') expect(await server.ended(early), KILLED).not.toBe(null);
        expect(status, status === 'gone' ? early : `While it drains, ${path} must answer ${expected}.`).toBe(expected);
      }
      expect(await server.api.post('/api/courses', aCourse())).toHaveStatus(201, {
        503: 'While it drains, everything but /ready is served as ever.',
      });
    }
  });

  test('requests in flight finish with Connection: close, and the process then ends', async () => {
    const server = await start(0.25, 600);
    const [idle, late] = [new Connection(server.api.origin), new Connection(server.api.origin)];
    await new Promise((resolve) => late.socket.write('GET /health HTTP/1.1\r\n', resolve));
    const duringDrain = new SlowPost(server);
    const inFlight = [await new SlowPost(server).arrive(), await new SlowPost(server).arrive()];
    idle.begin('GET', '/health');
    await eventually(() => idle.received, 'GET /health was never answered.');
    expect(idle.received, 'Until the signal comes, answers must keep their connection open.').not.toMatch(CLOSE);

    server.signal('SIGTERM');
    await untilNotReady(server);
    await duringDrain.arrive();
    await untilNotListening(server);

    for (const request of inFlight) {
      const answer = await request.finish();
      expect(
        answer,
        'The request in flight was cut off. Let it finish: do not call `process.exit`, or close all connections, before the timeout.',
      ).toContain('201 Created');
      expect(
        answer,
        'The answer must have `Connection: close`, or the client will send more. Set it on the responses that are in flight when the signal comes.',
      ).toMatch(CLOSE);
    }
    late.socket.write('Host: localhost\r\n\r\n');
    await eventually(
      () => late.isClosed || late.received.includes('\r\n\r\n'),
      'A request that came late was never answered.',
    );
    // A connection on which no request had arrived when the server closed may also be closed with no answer.
    for (const answer of [late.received, await duringDrain.finish()].filter(Boolean)) {
      expect(
        answer,
        'A request arrived after the signal, on a connection that was open. Its answer needs `Connection: close` too.',
      ).toMatch(CLOSE);
    }
    await expectCleanExit(
      server,
      'All requests were done, and the process did not end. Is the timer of the timeout still running?',
    );
  });

  test('it drains for drainSeconds, and cuts off what is left timeoutSeconds later', async () => {
    const [server, hasty] = await Promise.all([start(0.4, 0.6), start(0, 0)]);
    await Promise.all([new SlowPost(hasty).arrive(), stallADownload(server)]);
    const { connection } = await new SlowPost(server).arrive();
    // A slow machine can only make these times longer, so only their lower bounds are tight.
    const began = performance.now();
    const secondsSoFar = () => (performance.now() - began) / 1000;

    server.signal('SIGINT', { raised: true });
    hasty.signal('SIGTERM');

    await untilNotListening(server);
    const drained = secondsSoFar();
    await eventually(() => connection.isClosed, NEVER_CUT_OFF);
    const cutOff = secondsSoFar();
    await server.ended(NEVER_CUT_OFF);
    expect(
      server.output(),
      server.explain(
        'An answer had begun to go out when the signal came. Set a header only if `res.headersSent` is false.',
      ),
    ).not.toContain('ERR_HTTP_HEADERS_SENT');
    await expectCleanExit(server, NEVER_CUT_OFF);
    expect(
      drained,
      `\`drainSeconds\` was 0.4, and the service stopped listening after ${drained.toFixed(2)} s. A timer takes milliseconds.`,
    ).toBeGreaterThan(0.35);
    expect(
      cutOff,
      `\`drainSeconds\` was 0.4 and \`timeoutSeconds\` 0.6, and a request was cut off after ${cutOff.toFixed(2)} s. The timeout is in seconds, and starts when the drain is over.`,
    ).toBeGreaterThan(0.95);
    await expectCleanExit(hasty, 'Both settings were 0, and the process did not end. 0 means at once.');
  });
});
