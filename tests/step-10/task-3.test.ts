import { expectSetting, ownFilesIn, settingFrom, waysToSet } from '../support/configuration.ts';
import { Connection } from '../support/connection.ts';
import { lines } from '../support/failure.ts';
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
  'A request that never finishes was not cut off. `timeoutSeconds` after the drain, `server.closeAllConnections()` must end it.';
const DID_NOT_END = 'The timeout is over, and the process did not end.';

/** Starts the service with these shutdown settings. */
async function start(drainSeconds, timeoutSeconds) {
  const env = {
    CATALOG__SHUTDOWN__DRAINSECONDS: String(drainSeconds),
    CATALOG__SHUTDOWN__TIMEOUTSECONDS: String(timeoutSeconds),
    CATALOG__DOCS__ENABLED: 'true',
  };
  const server = await Server.start({ env });
  expect(await server.api.get('/ready')).toHaveStatus(200, {
    503: 'No signal has come yet, so the `isReady` that src/server.ts gives to `createApp` must give true.',
  });
  return server;
}

describe('10.3 Shut down gracefully', () => {
  test('GET /ready answers what isReady says, and nothing else cares', async ({ api: byDefault, courses }) => {
    let [ready, asked] = [true, 0];
    const isReady = async () => {
      asked++;
      return ready;
    };
    const api = await serve(courses, { isReady, environment: 'production', docs: false });
    const onlyReady = { 503: 'A failing /health gets the process restarted. Only /ready may fail here.' };

    expect(await api.get('/ready')).toHaveStatus(200, { 503: '`isReady` gives a promise of true.' });
    [ready, asked] = [false, 0];
    expect(await api.get('/ready')).toBeProblem(503, {
      200: () =>
        asked === 0
          ? 'The `isReady` that `createApp` was given now gives false, and it was not called for this request.'
          : '`isReady` was called, and gave a promise of false. The route must `await` it, since a promise counts as true, and then answer 503.',
    });
    for (const path of ['/health', '/api/courses']) expect(await api.get(path)).toHaveStatus(200, onlyReady);
    ready = true;
    expect(await api.get('/ready')).toHaveStatus(200, { 503: '`isReady` gives true again.' });

    const optional = '`isReady` is optional. Without it, the service is ready.';
    expect(await byDefault.get('/ready')).toHaveStatus(200, { 503: optional });
  });

  test('the two settings have their defaults, and take 0 and fractions', async () => {
    for (const [name, byDefault] of Object.entries({ 'shutdown.drainSeconds': 5, 'shutdown.timeoutSeconds': 30 })) {
      await expectSetting(name, {}, byDefault, `\`${name}\` must default to ${byDefault}.`);
      for (const value of [0, 0.25]) {
        for (const [way, sources] of waysToSet(name, value))
          await expectSetting(name, sources, value, `\`${name}\` must take ${value} from ${way}.`);
      }
    }
  });

  test('only development has no drain delay', async () => {
    const name = 'shutdown.drainSeconds';
    const rule = `\`${name}\` must be 0 in config/settings.development.json, and only there.`;

    await expectSetting(name, ownFilesIn('development'), 0, rule);
    expect(await settingFrom(name, ownFilesIn('production')), `${rule} It is 0 in production too.`).not.toBe(0);
  });

  test('on either signal it stops being ready, and goes on serving for the drain delay', async () => {
    const [first, second] = await Promise.all([start(600, 600), start(600, 600)]);
    const early = '`drainSeconds` was 600, and the service stopped listening before the drain delay was over.';

    for (const [signal, server] of Object.entries({ SIGTERM: first, SIGINT: second })) {
      server.signal(signal);
      await untilNotReady(
        server,
        `After ${signal}, /ready still answers 200. src/server.ts must give \`createApp\` an \`isReady\` that gives false from the signal on.`,
      );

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
        lines(
          'A request was in flight when the service stopped listening, and did not get its 201. `timeoutSeconds` was 600.',
          !server.isRunning && 'The process has ended without waiting for it.',
        ),
      ).toContain('201 Created');
      expect(
        answer,
        'This request was in flight when the signal came. Its answer must have `Connection: close`, or the client will send more.',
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
    await expectCleanExit(server, 'All requests were done, and the process did not end. `timeoutSeconds` was 600.');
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
    await server.ended(DID_NOT_END);
    expect(
      server.output(),
      server.explain(
        'An answer had begun to go out when the signal came. Set a header only if `res.headersSent` is false.',
      ),
    ).not.toContain('ERR_HTTP_HEADERS_SENT');
    await expectCleanExit(server, DID_NOT_END);
    expect(
      drained,
      `\`drainSeconds\` was 0.4, which is 400 ms for a timer. The service stopped listening after ${Math.round(drained * 1000)} ms.`,
    ).toBeGreaterThan(0.35);
    expect(
      cutOff,
      `\`drainSeconds\` was 0.4 and \`timeoutSeconds\` 0.6, and a request was cut off after ${cutOff.toFixed(2)} s. The timeout starts when the drain is over, and is 600 ms for a timer.`,
    ).toBeGreaterThan(0.95);
    await expectCleanExit(hasty, 'Both settings were 0, and the process did not end. 0 means at once.');
  });
});
