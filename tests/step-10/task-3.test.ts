import { isListening } from '../../scripts/system/ports.ts';
import { Connection } from '../support/connection.ts';
import { aCourse, describe, eventually, expect, load, serve, test } from '../support/index.ts';
import { aFolder, laterVariables, Server } from '../support/server.ts';

const KILLED =
  'The signal ended the process at once. Listen for SIGTERM and SIGINT, and end it only when the server has closed.';

/** Starts the service with these shutdown settings. */
async function start(drainSeconds, timeoutSeconds) {
  const env = {
    CATALOG__SHUTDOWN__DRAINSECONDS: String(drainSeconds),
    CATALOG__SHUTDOWN__TIMEOUTSECONDS: String(timeoutSeconds),
  };
  const server = await Server.start({ env });
  expect(await server.api.get('/ready')).toHaveStatus(200);
  return server;
}

/** A request that the service has begun, and whose body is still to come. `100 Continue` tells that it has. */
async function inFlight(server) {
  const body = JSON.stringify(aCourse());
  const headers = {
    'Content-Type': 'application/json',
    'Content-Length': Buffer.byteLength(body),
    Expect: '100-continue',
  };
  const connection = new Connection(server.api.origin).begin('POST', '/api/courses', headers);
  await eventually(() => connection.received.includes('100 Continue'), 'The service did not take a request.');
  return { connection, finish: () => connection.socket.write(body) };
}

describe('10.3 Shut down gracefully', () => {
  test('GET /ready answers what isReady says, and /health does not care', async ({ courses }) => {
    let ready = true;
    const api = await serve(courses, { isReady: async () => ready });

    expect(await api.get('/ready')).toHaveStatus(200);
    ready = false;
    expect(await api.get('/ready')).toBeProblem(503, {
      200: '`isReady` now gives false. Call it for each request, and `await` it: a promise counts as true.',
    });
    expect(await api.get('/health')).toHaveStatus(200, {
      503: 'A failing /health gets the process restarted. Only /ready may fail here.',
    });
  });

  test('the timeout is 30 s by default', async () => {
    const loadSettings = await load('src/config/load.ts', 'loadSettings');

    const settings = await loadSettings({ folder: aFolder(), env: await laterVariables(), args: [] });

    expect(settings.shutdown?.timeoutSeconds, 'Add the section `shutdown` to the settings.').toBe(30);
  });

  test('on SIGTERM it stops being ready, and goes on serving for the drain delay', async () => {
    const server = await start(600, 600);

    server.signal('SIGTERM');

    const statusOf = (path) =>
      server.api.get(path).then(
        ({ status }) => status,
        () => 'gone',
      );
    await eventually(async () => (await statusOf('/ready')) !== 200, 'After the signal, /ready must answer 503.');
    const early =
      'The service stopped listening before the drain delay was over. Wait `drainSeconds`, and only then close the server.';
    for (const [path, expected] of [
      ['/ready', 503],
      ['/api/courses', 200],
    ]) {
      const status = await statusOf(path);
      if (status === 'gone') expect(await server.ended(early), KILLED).not.toBe(null);
      expect(status, status === 'gone' ? early : `While it drains, ${path} must answer ${expected}.`).toBe(expected);
    }
  });

  test('a request in flight finishes with Connection: close, and the process then ends', async () => {
    const server = await start(0, 600);
    const late = new Connection(server.api.origin);
    await new Promise((resolve) => late.socket.write('GET /health HTTP/1.1\r\n', resolve));
    const { connection, finish } = await inFlight(server);

    server.signal('SIGTERM');
    await eventually(
      async () => !(await isListening(server.port)),
      'After the drain delay, the service must stop listening: `server.close()`.',
    );
    finish();
    late.socket.write('Host: localhost\r\n\r\n');

    await eventually(
      () => connection.isClosed || connection.received.includes('\r\n\r\n{'),
      'The request in flight was never answered.',
    );
    expect(
      connection.received,
      'The request in flight was cut off. Let it finish: do not call `process.exit`, or close all connections, before the timeout.',
    ).toContain('201 Created');
    expect(
      connection.received,
      'The answer must have `Connection: close`, or the client will send more. Set it on the responses that are in flight when the signal comes.',
    ).toMatch(/^connection: close/im);
    await eventually(
      () => late.isClosed || late.received.includes('\r\n\r\n'),
      'A request that came late was never answered.',
    );
    expect(
      late.received,
      'A request arrived after the signal, on a connection that was open. Its answer needs `Connection: close` too.',
    ).not.toMatch(/^connection: keep-alive/im);
    const code = await server.ended(
      'All requests were done, and the process did not end. Is the timer of the timeout still running?',
    );
    expect(code, server.explain('A clean shutdown ends with exit code 0.')).toBe(0);
  });

  test('on SIGINT too, and the timeout ends a request that never finishes', async () => {
    const server = await start(0, 0.1);
    await inFlight(server);

    server.signal('SIGINT', { raised: true });

    const code = await server.ended(
      'A request that never finishes kept the process alive. After `timeoutSeconds`, call `server.closeAllConnections()`.',
    );
    expect(code, KILLED).not.toBe(null);
  });
});
