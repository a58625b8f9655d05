import { describe, expect, hex, load, onPurpose, serve, test } from '../support/index.ts';
import { Server } from '../support/server.ts';

async function expectPlainRefusal(server, code, mentions) {
  const output = server.output();
  expect(
    code,
    server.explain('A service that cannot start must end with exit code 1, so that whoever started it knows.'),
  ).toBe(1);
  for (const text of mentions) expect(output, server.explain(`The message must name ${text}.`)).toContain(text);
  expect(
    output,
    server.explain('An operator needs the message, not a stack. Catch the `StartUpError` in src/server.ts.'),
  ).not.toMatch(/^\s+at .*:\d+/m);
}

describe('10.2 Separate environments, and fail fast', () => {
  test('serves the docs only when asked to, or in development', async ({ courses }) => {
    const cases = [
      [{ environment: 'production', docs: undefined }, 404],
      [{ environment: 'production', docs: true }, 200],
      [{ environment: 'development', docs: undefined }, 200],
      [{ environment: 'development', docs: false }, 404],
    ];

    for (const [options, status] of cases) {
      const api = await serve(courses, options);
      const advice = `With the options ${JSON.stringify(options)}, the docs must be ${status === 200 ? 'on' : 'off'}.`;

      for (const path of ['/docs', '/openapi.json'])
        expect(onPurpose(await api.get(path))).toHaveStatus(status, { 200: advice, 404: advice });
    }
  });

  test('is in production unless it is told otherwise', async () => {
    const [plain, told] = await Promise.all([
      Server.launch(),
      Server.launch({
        env: { NODE_ENV: 'production', CATALOG__DOCS__ENABLED: 'false' },
        args: ['--environment', 'development'],
      }),
    ]);
    await plain.listening();

    const advice = 'With no NODE_ENV and no flag, the environment is production: no sample courses, and no docs.';
    expect((await plain.api.get('/api/courses')).body, advice).toEqual([]);
    expect(await plain.api.get('/docs')).toHaveStatus(404, { 200: advice });

    await told.listening('It was started with `--environment development`.');
    expect(
      (await told.api.get('/api/courses')).body.length,
      '`--environment development` overrides NODE_ENV, and brings the samples.',
    ).toBeGreaterThan(0);
    expect(await told.api.get('/docs')).toHaveStatus(404, {
      200: 'CATALOG__DOCS__ENABLED is false. Pass `docs.enabled` on to `createApp`.',
    });
  });

  test('bad settings stop start-up, with a message that names them', async () => {
    const server = await Server.launch({ env: { CATALOG__LOGGING__LEVEL: 'loud', CATALOG__DOCS__ENABLED: 'perhaps' } });

    const code = await server.refused('Two settings were bad, and the service did not stop.');

    await expectPlainRefusal(server, code, ['logging.level', 'docs.enabled']);
  });

  test('an unknown flag is a StartUpError that names it', async () => {
    const loadSettings = await load('src/config/load.ts', 'loadSettings');
    const StartUpError = await load('src/errors/start-up.ts', 'StartUpError');
    const flag = `--${hex(6)}`;

    const error = await (async () => loadSettings({ folder: 'no-such-folder', env: {}, args: [flag] }))().catch(
      (thrown) => thrown,
    );

    expect(
      error instanceof StartUpError,
      '`parseArgs` throws a TypeError for an unknown flag. Turn it into a `StartUpError`.',
    ).toBe(true);
    expect(error.message, 'The message must name the flag.').toContain(flag);
  });

  test('a busy port stops start-up, with a message that names it', async ({ api }) => {
    const { port } = new URL(api.origin);
    const server = await Server.launch({ port: Number(port) });

    const code = await server.ended('Its port was in use, and the service did not stop.', 12_000);

    await expectPlainRefusal(server, code, [port, 'server.port']);
  });
});
