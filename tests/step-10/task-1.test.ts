import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from '../../scripts/system/ports.ts';
import { between, describe, expect, hex, load, test } from '../support/index.ts';
import { aFolder, aHome, laterVariables, Server } from '../support/server.ts';

const aPort = (thousands) => thousands * 1000 + between(0, 999);

/** What `loadSettings` makes of these sources. A file is given as its bytes, or as the value that it holds. */
async function settingsFrom({ files = {}, env = {}, args = [] }) {
  const loadSettings = await load('src/config/load.ts', 'loadSettings', 'It takes `{ folder, env, args }`.');
  const folder = aFolder();
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(join(folder, name), Buffer.isBuffer(content) ? content : JSON.stringify(content));
  }
  return loadSettings({ folder, env: { NODE_ENV: 'development', ...(await laterVariables()), ...env }, args });
}

describe('10.1 Layer the configuration', () => {
  test('each layer overrides the ones before it', async () => {
    const ports = [2, 3, 4, 5, 6].map(aPort);
    const files = { 'settings.json': { server: { port: ports[0] } } };
    const both = { ...files, 'settings.development.json': { server: { port: ports[1] } } };
    const env = { PORT: String(ports[2]), CATALOG__SERVER__PORT: String(ports[3]) };
    const layers = [
      [{ files }, 'Read settings.json from `folder`.'],
      [{ files: both }, "The environment's file overrides settings.json."],
      [{ files: both, env: { PORT: env.PORT } }, 'The variable PORT overrides the files.'],
      [{ files: both, env }, 'CATALOG__SERVER__PORT overrides PORT and the files.'],
      [{ files: both, env, args: ['--server.port', String(ports[4])] }, 'A flag overrides everything else.'],
    ];

    for (const [index, [sources, advice]] of layers.entries())
      expect((await settingsFrom(sources))?.server?.port, advice).toBe(ports[index]);
  });

  test('a layer overrides single settings, and leaves the rest', async () => {
    const [host, port] = [`host-${hex(6)}`, aPort(2)];
    const files = {
      'settings.json': { server: { host }, logging: { level: 'warn' } },
      'settings.development.json': { server: { port } },
    };

    const settings = await settingsFrom({ files, env: { CATALOG__LOGGING__LEVEL: '' } });

    expect(
      settings,
      'A setting that a later layer does not give, or gives as an empty variable, keeps its value.',
    ).toMatchObject({ server: { host, port }, logging: { level: 'warn' } });
  });

  test('NODE_ENV chooses the file, and the environment', async () => {
    const name = `stage${hex(4)}`;
    const port = aPort(2);
    const files = {
      'settings.development.json': { server: { port: 1 } },
      [`settings.${name}.json`]: { server: { port } },
    };

    const settings = await settingsFrom({ files, env: { NODE_ENV: name } });

    expect(settings.server.port, `With NODE_ENV=${name}, the second file is settings.${name}.json.`).toBe(port);
    expect(settings.environment, 'Every name but development counts as production.').toBe('production');
    expect((await settingsFrom({})).environment, 'With NODE_ENV=development, `environment` must say so.').toBe(
      'development',
    );
  });

  test('a variable works in any letter case', async () => {
    const port = aPort(2);

    for (const variable of ['catalog__server__port', 'Catalog__Server__Port']) {
      const settings = await settingsFrom({ env: { [variable]: String(port), CATALOG_OTHER: 'x' } });

      expect(settings.server.port, `${variable} must work too. Compare the names in one letter case.`).toBe(port);
    }
  });

  test('false means false, from every source', async () => {
    for (const enabled of [false, true]) {
      const sources = [
        { env: { CATALOG__DOCS__ENABLED: String(enabled) } },
        { args: [`--docs.enabled=${enabled}`] },
        { files: { 'settings.json': { docs: { enabled } } } },
      ];

      for (const source of sources) {
        const lead = `\`docs.enabled\` must be ${enabled} for ${JSON.stringify(source)}.`;
        const settings = await settingsFrom(source).catch((error) =>
          expect.fail(`${lead} The schema must have it, and take both a boolean and text.\n${error.message}`),
        );
        const advice = `${lead} Variables and flags are text, which \`z.coerce.boolean()\` always takes for true.`;
        expect(settings.docs?.enabled, advice).toBe(enabled);
      }
    }
  });

  test('a file loads however it was saved, and a broken one is named with the place', async () => {
    const port = aPort(2);
    const text = `\uFEFF{\r\n  "server": { "port": ${port} }\r\n}\r\n`;

    for (const encoding of ['utf8', 'utf16le']) {
      const settings = await settingsFrom({ files: { 'settings.json': Buffer.from(text, encoding) } }).catch(
        () => undefined,
      );
      expect(
        settings?.server.port,
        'Windows editors save files with a byte-order mark, or as UTF-16. Read them with `readSettingsFile`.',
      ).toBe(port);
    }

    const broken = Buffer.from('{\n  "server": {\n    "port" 80\n  }\n}');
    const message = await settingsFrom({ files: { 'settings.json': broken } }).then(() => '', String);
    expect(message, 'A broken file must stop start-up. Let the error of `readSettingsFile` through.').toContain(
      'settings.json:3',
    );
  });

  test('the service starts with its settings', async () => {
    await settingsFrom({});
    const [home, port] = [aHome(), await freePort()];
    writeFileSync(join(home, 'config', 'settings.development.json'), JSON.stringify({ logging: { level: 'silent' } }));
    const options = {
      home,
      port,
      env: { NODE_ENV: 'development', PORT: String(await freePort()) },
      args: [`--server.port=${port}`],
    };

    // This address is kept for documentation, so no machine has it.
    const misplaced = await Server.launch({ args: ['--server.host=192.0.2.1'] });
    const server = await Server.start(
      options,
      "src/server.ts must load the settings from 'config', `process.env` and `process.argv.slice(2)`, and listen on `server.port`.",
    );

    expect(await server.api.get('/health')).toHaveStatus(200);
    expect(
      server.output(),
      'The file in config/ sets `logging.level` to silent, and the service logged all the same.',
    ).not.toContain('"level":');
    await misplaced.refused(
      'The service started, although `server.host` is an address that this machine does not have. Listen on that setting.',
    );
  });
});
