import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../../scripts/files/text.ts';
import { expectSetting, refusalOf } from '../support/configuration.ts';
import { lines } from '../support/failure.ts';
import { describe, expect, hex, load, onPurpose, serve, test } from '../support/index.ts';
import { aHome, Server } from '../support/server.ts';
import { inWorkspace } from '../support/settings.ts';
import { expectSettingsFilesInPlace } from '../support/settings-files.ts';
import { expectAppToRunIn, spy } from '../support/spy.ts';
import { expectBusyPortToStopIt, expectPlainRefusal } from '../support/start-up.ts';

async function expectDocs(api, areOn, advice) {
  for (const path of ['/docs', '/openapi.json'])
    expect(onPurpose(await api.get(path))).toHaveStatus(areOn ? 200 : 404, { 200: advice, 404: advice });
}

/** A folder to start the service in, with these settings for development in place of the learner's own. */
function aHomeWith(settings) {
  expectSettingsFilesInPlace();
  const home = aHome();
  writeFileSync(join(home, 'config', 'settings.development.json'), JSON.stringify(settings));
  return home;
}

describe('10.2 Separate environments, and fail fast', () => {
  test('serves the docs only when asked to, or in development', async ({ courses }) => {
    for (const environment of ['production', 'development', undefined]) {
      for (const docs of [undefined, true, false]) {
        const api = await serve(courses, { environment, docs });
        const areOn = docs ?? environment === 'development';
        const lead = `With the options ${JSON.stringify({ environment, docs })}`;

        await expectDocs(api, areOn, `${lead}, the docs must be ${areOn ? 'on' : 'off'}.`);
        for (const path of ['/health', '/api/courses'])
          expect(onPurpose(await api.get(path))).toHaveStatus(200, { 404: `${lead}, ${path} must still be served.` });
      }
    }
  });

  test('the name comes from --environment, or else from NODE_ENV, or is production', async () => {
    const ports = { development: 2001, production: 2002, staging: 2003 };
    const files = Object.fromEntries(
      Object.entries(ports).map(([name, port]) => [`settings.${name}.json`, { server: { port } }]),
    );
    const cases = [
      [undefined, [], 'production', 'With no NODE_ENV and no flag, the environment is production.'],
      ['', [], 'production', 'An empty NODE_ENV does not count, so the environment is production.'],
      ['development', [], 'development', 'With no flag, NODE_ENV gives the name.'],
      ['staging', [], 'staging', 'With no flag, NODE_ENV gives the name.'],
      [undefined, ['--environment=development'], 'development', 'The flag `--environment` gives the name.'],
      ['production', ['--environment', 'development'], 'development', '`--environment` overrides NODE_ENV.'],
      ['development', ['--environment', 'production'], 'production', '`--environment` overrides NODE_ENV.'],
      ['development', ['--environment', 'staging'], 'staging', '`--environment` overrides NODE_ENV.'],
    ];

    for (const [NODE_ENV, args, name, advice] of cases) {
      const sources = { files, env: { NODE_ENV }, args };
      const counts =
        name === 'staging' && 'Here the name is staging, and every name but development counts as production.';
      await expectSetting('environment', sources, name === 'development' ? name : 'production', lines(advice, counts));
      const file = `${advice} So the second file is settings.${name}.json.`;
      await expectSetting('server.port', sources, ports[name], file);
    }
    const args = ['--environment', 'staging', '--server.port', '2004'];
    await expectSetting('server.port', { files, args }, 2004, 'The other flags must still count.');
  });

  test('an unknown flag is a StartUpError that names it', async () => {
    const StartUpError = await load('src/errors/start-up.ts', 'StartUpError');

    for (const args of [[`--x${hex(6)}`], ['--server.prot', '4000'], ['--enviroment=development']]) {
      const [name] = args[0].slice(2).split('=');
      const error = await refusalOf({ args });

      const rule = `--${name} is unknown, so \`loadSettings\` must throw a \`StartUpError\`.`;
      const instead = String(Object(error).code).startsWith('ERR_PARSE_ARGS')
        ? 'It let the TypeError of `parseArgs` through.'
        : `It threw ${error ?? 'nothing'}.`;
      expect(error instanceof StartUpError, lines(rule, instead)).toBe(true);
      expect(error.message, `The message must name the flag --${name}. It is "${error.message}".`).toContain(name);
    }
  });

  test('the real service has samples and docs as its settings say', async () => {
    const cases = [
      { when: 'With no NODE_ENV and no flag, the environment is production', docs: false },
      {
        when: '`--environment development` overrides NODE_ENV',
        options: { home: aHomeWith({}), env: { NODE_ENV: 'production' }, args: ['--environment', 'development'] },
        isDevelopment: true,
        docs: true,
      },
      {
        when: 'In config/settings.development.json, `docs.enabled` is false',
        options: { home: aHomeWith({ docs: { enabled: false } }), env: { NODE_ENV: 'development' } },
        isDevelopment: true,
        docs: false,
      },
      {
        when: 'With `--environment staging`, CATALOG__DOCS__ENABLED is true',
        options: { env: { NODE_ENV: 'development', CATALOG__DOCS__ENABLED: 'true' }, args: ['--environment=staging'] },
        docs: true,
      },
    ];
    const servers = await Promise.all(cases.map(({ options }) => Server.launch({ ...options, preload: spy })));

    for (const [index, { when, isDevelopment = false, docs }] of cases.entries()) {
      const server = await servers[index].listening(`${when}.`);

      const { body } = await server.api.get('/api/courses');
      expect(body.length > 0, `${when}, so there must be ${isDevelopment ? '' : 'no '}sample courses.`).toBe(
        isDevelopment,
      );
      await expectAppToRunIn(server, isDevelopment ? 'development' : 'production');
      const advice = `${when}, so the docs must be ${docs ? 'on' : 'off'}. src/server.ts must pass \`docs.enabled\` on to \`createApp\` as it is, even when it is \`undefined\`.`;
      await expectDocs(server.api, docs, advice);
    }
  });

  test('bad settings stop start-up, with a message that names them', async () => {
    const server = await Server.launch({ env: { CATALOG__LOGGING__LEVEL: 'loud', CATALOG__DOCS__ENABLED: 'perhaps' } });

    const code = await server.refused('Two settings were bad, and the service did not stop.');

    expectPlainRefusal(server, code, ['logging.level', 'docs.enabled']);
  });

  test('a busy port stops start-up, with a message that names it', () => expectBusyPortToStopIt());

  test('the dev script asks for development', () => {
    const { scripts } = JSON.parse(readText(inWorkspace('package.json')));

    expect(
      scripts?.dev ?? '',
      `The \`dev\` script in package.json needs \`--environment development\`, after the name of the file. It is "${scripts?.dev}".`,
    ).toMatch(/server\b.*\s--environment(=|\s+)["']?development\b/);
  });
});
