import { aRelease } from '../support/build.ts';
import { aCourse, alreadyTrue, describe, expect, hex, load, test } from '../support/index.ts';
import { aFolder, laterVariables, Server } from '../support/server.ts';

/** What `loadSettings` throws for these variables, if anything. */
async function refusalOf(env) {
  const loadSettings = await load('src/config/load.ts', 'loadSettings');
  const sources = { folder: aFolder(), env: { ...(await laterVariables()), ...env }, args: [] };
  return (async () => loadSettings(sources))().then(
    () => undefined,
    (error) => error,
  );
}

const aDevelopmentSecret = () => `development-only-${hex(24)}`;

describe('14.4 Ship it', () => {
  test('the compiled service runs on plain Node, in production, with only its dependencies', async () => {
    const release = await aRelease();
    const advice =
      'It ran with only the packages under `dependencies` in package.json. Each one that src/ imports must be there.';

    const server = await Server.start({ ...release, env: { CATALOG__SHUTDOWN__DRAINSECONDS: '0' } }, advice);

    expect(await server.api.post('/api/v2/courses', aCourse())).toHaveStatus(201);
    expect((await server.api.get('/api/v2/courses')).body.totalCount, 'Production has no samples.').toBe(1);
    expect(await server.api.post('/dev/token', { role: 'admin' })).toHaveStatus(404, {
      200: 'Production must have no token endpoint.',
    });
    server.signal('SIGTERM');
    expect(
      await server.ended('After SIGTERM, the process did not end.'),
      'A clean shutdown ends with exit code 0.',
    ).toBe(0);
  });

  for (const [name, variable] of [
    ['jwt.secret', 'CATALOG__JWT__SECRET'],
    ['admin.apiKey', 'CATALOG__ADMIN__APIKEY'],
  ]) {
    test(`production refuses a development value for ${name}`, async () => {
      const StartUpError = await load('src/errors/start-up.ts', 'StartUpError');
      const secret = aDevelopmentSecret();

      for (const NODE_ENV of [undefined, 'staging']) {
        const error = await refusalOf({ NODE_ENV, [variable]: secret });

        expect(
          error instanceof StartUpError,
          `With NODE_ENV=${NODE_ENV ?? ''}, which is production, \`loadSettings\` must throw a \`StartUpError\` for this ${name}.`,
        ).toBe(true);
        expect(error.message, 'The message must name the setting.').toContain(name);
        expect(error.message, 'The message goes to a log, so it must not show the value.').not.toContain(secret);
      }
    });
  }

  test('development still takes them', alreadyTrue, async () => {
    const error = await refusalOf({ NODE_ENV: 'development', CATALOG__JWT__SECRET: aDevelopmentSecret() });

    expect(error?.message, 'Refuse them in production only.').toBeUndefined();
  });
});
